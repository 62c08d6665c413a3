/// Point clouds with a known simplex.
module internal Ssvh.Experiments.PointCases

open MathNet.Numerics.LinearAlgebra
open Ssvh.Core.Sampling
open Ssvh.Core.VertexHunting

/// Its largest entry is from 2 to 5 times its smallest.
let private unevenB (random: RandomSource) (shape: Shape) =
    let ratio = random.NextUniform(2.0, 5.0)

    Cases.shuffled random (shape.K + 1)
    |> Array.filter ((>) shape.K)
    |> Array.map (fun rank ->
        let entry = ratio ** (float rank / float (shape.K - 1))
        if shape.Plain then round entry else entry)

/// A regular simplex, bent, turned into d dimensions and moved off the origin.
let private vertices (random: RandomSource) (shape: Shape) =
    let k, d = shape.K, shape.K - 1 + shape.ExtraDimensions
    let regular = Cases.centred(Matrix<float>.Build.DenseIdentity k).Svd().U.SubMatrix(0, k, 0, k - 1)
    let bent = regular + 0.3 / sqrt (float k) * Cases.normal random k (k - 1)
    let turned = bent * (Cases.rotation random d).SubMatrix(0, k - 1, 0, d)
    let centre = Array.init d (fun _ -> 0.5 * random.NextNormal())
    let placed = turned.MapIndexed(fun _ j x -> x + centre[j])

    if shape.Plain then
        (10.0 * placed).PointwiseRound()
    else
        10.0 ** random.NextUniform(0.0, 2.0) * placed

let private drawOnce (kind: CaseKind) (drawn: Shape) (random: RandomSource) =
    let shape = if kind = Noisy then { drawn with ExtraLabels = drawn.ExtraLabels + drawn.K } else drawn
    let shares, labelled = Cases.shares random kind shape |> Cases.scatter random shape
    let b = if kind = EvenB then Array.create shape.K 1.0 else unevenB random shape
    let truth = vertices random shape
    let exact = PaperObjects.ToWeights(shares, b) * truth
    let labels = Cases.rowsOf labelled shares
    let condition = Cases.labelCondition kind labels b * Cases.condition (shape.K - 1) (Cases.centred truth)

    // More noise than the labels can bear sends a sound estimate of b to infinity, where no two fits agree.
    let noise =
        if kind = Noisy then
            random.NextUniform(0.02, 0.08) * (Cases.centred truth).L2Norm() / condition
        else
            0.0

    { Inputs =
        { Observed = exact + noise * Cases.normal random exact.RowCount exact.ColumnCount
          Labels = labels
          LabelledRows = labelled }
      Truth = truth
      Condition = condition }

let subject: Subject =
    { DataType = typeof<PointCloud>
      FitType = typeof<VertexFit>
      Row = "point"
      Draw = fun kind shape -> Cases.wellConditioned shape (drawOnce kind shape)
      ToData = fun inputs -> PointCloud(inputs.Observed.Clone(), inputs.Labels.Clone(), inputs.LabelledRows)
      AnswerOf = fun fit -> (unbox<VertexFit> fit).Vertices.Clone()
      Estimated = fun inputs -> Array.init inputs.Observed.ColumnCount id }
