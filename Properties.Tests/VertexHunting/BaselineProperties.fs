module Ssvh.Properties.BaselineProperties

open System
open System.Threading
open Expecto
open MathNet.Numerics.LinearAlgebra
open Ssvh.Core.Numerics
open Ssvh.Core.Sampling
open Ssvh.Core.VertexHunting
open Ssvh.Properties.Support
open Ssvh.Properties.Simplices

// Brute force recurses a few levels only.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

/// A simplex that is far from flat, in a random position.
let private simplex (random: RandomSource) k d =
    let regular = (centred (Matrix<float>.Build.DenseIdentity k)).Svd().U.SubMatrix(0, k, 0, k - 1)

    let placed =
        (regular + 0.05 * normalMatrix random k (k - 1))
        * (normalMatrix random d d).QR().Q.SubMatrix(0, k - 1, 0, d)

    shifted ((normalMatrix random 1 d).Row 0) placed

let private withPure copies (random: RandomSource) k =
    let inner = 0.4 * random.NextDirichlet(30, Array.create k 1.0) + 0.6 / float k
    inner.Stack(Matrix<float>.Build.Dense(copies * k, k, (fun i j -> if i % k = j then 1.0 else 0.0)))

/// Points on every edge near both ends, and none at a vertex.
let private withEdges (random: RandomSource) k =
    let edges =
        [ for a in 0 .. k - 1 do
              for b in List.except [ a ] [ 0 .. k - 1 ] ->
                  List.init k (fun j ->
                      if j = a then 0.85
                      elif j = b then 0.15
                      else 0.0) ]

    (withPure 1 random k).SubMatrix(0, 30, 0, k).Stack(matrix edges)

let private recovers name tolerance weights (hunter: int -> IVertexHunter) =
    forAllSeeds name 25 (fun random ->
        let k = 3 + random.NextInt 3
        let vertices = simplex random k (k - 1 + random.NextInt 3)
        let found = fit (hunter k) (PointCloud((weights random k: Matrix<float>) * vertices, k))
        expectNear tolerance (Losses.VertexError(found.Vertices, vertices)) 0.0 "error"
        Expect.notEqual found.Converged (Nullable false) "converged")

let rec private subsets size items =
    match size, items with
    | 0, _ -> [ [] ]
    | _, [] -> []
    | _, first :: rest -> [ for others in subsets (size - 1) rest -> first :: others ] @ subsets size rest

let private farthest (centres: Matrix<float>) (chosen: int seq) =
    let corners = Matrix<float>.Build.DenseOfRowVectors(Seq.map centres.Row chosen)
    (VertexFit("", corners).Project centres * corners - centres).RowNorms(2.0).Maximum()

[<Tests>]
let tests =
    testList
        "baselines"
        [ recovers "sp recovers a simplex with pure points" 1e-12 (withPure 1) (fun _ -> SuccessiveProjection())
          recovers "n-findr recovers a simplex with pure points" 1e-12 (withPure 1) (fun _ -> NFindr())
          recovers "svs recovers a simplex with pure clusters" 1e-9 (withPure 20) (fun k -> SketchedVertexSearch(Centres = k + 4))
          recovers "svs-sp recovers a simplex with pure clusters" 1e-9 (withPure 20) (fun k ->
              SketchedVertexSearch(Centres = k + 4, Exhaustive = false))
          recovers "knn-sp recovers a simplex with pure clusters" 1e-9 (withPure 20) (fun _ -> NearestNeighbourProjection())
          recovers "pp-spa recovers a simplex with pure clusters" 1e-9 (withPure 20) (fun _ -> PseudoPointProjection())
          recovers "aa recovers a simplex with pure points" 1e-5 (withPure 1) (fun _ -> ArchetypalAnalysis())
          recovers "aa at a small λ recovers a simplex from its faces" 2e-3 withEdges (fun _ -> ArchetypalAnalysis(Lambda = 1e-3))
          recovers "mvt recovers a simplex from its faces" 1e-6 withEdges (fun _ -> MinimumVolume())
          recovers "soft mvt nears the hard one" 1e-3 withEdges (fun _ -> MinimumVolume(Softness = 0.003))

          forAllSeeds "mvt's simplex contains every point, and each face touches one" 25 (fun random ->
              let k = 2 + random.NextInt 4
              let points = normalMatrix random 60 (k - 1)
              let found = fit (MinimumVolume()) (PointCloud(points, k))

              for weights in NFindr.Barycentric(Dense.Of points, found.V).ToMatrix().EnumerateColumns() do
                  Expect.isGreaterThan (weights.Minimum()) -1e-10 "inside"
                  Expect.isLessThan (weights.Minimum()) 1e-6 "tight")

          forAllSeeds "the pruned search equals brute force" 40 (fun random ->
              let k = 2 + random.NextInt 3
              let centres = normalMatrix random (k + 1 + random.NextInt 5) (k - 1 + random.NextInt 2)
              let best = subsets k [ 0 .. centres.RowCount - 1 ] |> List.map (farthest centres) |> List.min
              expectNear 1e-6 (farthest centres (SubsetSearch.Best(Dense.Of centres, k, CancellationToken.None))) best "distance")

          forAllSeeds "sp obeys the appendix's bound" 60 (fun random ->
              let k = 2 + random.NextInt 4
              let vertices = Matrix<float>.Build.DenseIdentity k + 0.2 * normalMatrix random k k
              let least = Array.last (singularValues vertices)
              let factor = 1.0 + 80.0 * (vertices.RowNorms(2.0).Maximum() / least) ** 2.0
              let radius = least / factor * min 0.25 (0.5 / sqrt (float k - 1.0))
              let weights = random.NextDirichlet(200, Array.create k 0.1).Stack(Matrix<float>.Build.DenseIdentity k)
              let noise = radius * (normalMatrix random weights.RowCount k).NormalizeRows 2.0
              let found = fit (SuccessiveProjection()) (PointCloud(weights * vertices + noise, k))
              let matched = found.V.SelectRows(ReadOnlySpan(Losses.Match(found.V, Dense.Of vertices))).ToMatrix()
              Expect.isLessThanOrEqual ((matched - vertices).RowNorms(2.0).Maximum()) (factor * radius) "largest error")

          test "sp finds the vertices of a cloud far from the origin" {
              let random = RandomSource 8UL
              let vertices = simplex random 4 4 + 1e6
              let found = fit (SuccessiveProjection()) (PointCloud(withPure 1 random 4 * vertices, 4))
              expectNear 1e-8 (Losses.VertexError(found.Vertices, vertices)) 0.0 "error"
          }

          test "a hopeless search is refused with advice" {
              let cloud = PointCloud(normalMatrix (RandomSource 1UL) 300 20, 20)
              expectRefusal [ "subsets"; "svs-sp" ] (fun () -> fit (SketchedVertexSearch(Centres = 200)) cloud)
          }

          test "iterative methods obey cancellation" {
              let cloud = SimplexModel().Draw(RandomSource 1UL).Cloud

              let hunters: IVertexHunter list =
                  [ SketchedVertexSearch()
                    NFindr()
                    MinimumVolume()
                    ArchetypalAnalysis()
                    PseudoPointProjection()
                    AutoEstimator() ]

              for hunter in hunters do
                  Expect.throwsT<OperationCanceledException>
                      (fun () -> hunter.Fit(cloud, CancellationToken true) |> ignore)
                      (string hunter)
          } ]
