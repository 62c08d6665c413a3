/// Generated vertex-hunting problems.
module Ssvh.Properties.Simplices

open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open Ssvh.Core.Sampling
open Ssvh.Core.VertexHunting
open Ssvh.Properties.Support

/// The sizes are generated, and the seed fills in b, V, the weights and α; a failure prints enough to rebuild it all.
type Shape = { K: int; D: int; N: int; Seed: int }

let shapesWith (extraLabels: int * int) =
    gen {
        let! k = Gen.choose (2, 6)
        let! d = Gen.frequency [ 4, Gen.choose (k - 1, k + 2); 1, Gen.constant (3 * k) ]
        let! extra = Gen.choose extraLabels
        let! seed = seeds
        return { K = k; D = d; N = k + extra; Seed = seed }
    }

let shapes = shapesWith (1, 40)

type Problem =
    {
        Vertices: Matrix<float>
        B: float[]
        Labels: Matrix<float>
        /// The labelled points, then 200 others.
        Points: Matrix<float>
        Alpha: float[]
        Random: RandomSource
    }

    member this.Cloud = PointCloud(this.Points, this.Labels)
    member this.Labelled = this.Points.SubMatrix(0, this.Labels.RowCount, 0, this.Points.ColumnCount)

let column (values: float seq) = Matrix<float>.Build.DenseOfColumns [ values ]
let shifted (by: Vector<float>) (rows: Matrix<float>) = rows.MapIndexed(fun _ j x -> x + by[j])
let singularValues (m: Matrix<float>) = m.Svd(false).S.ToArray()
let centred (rows: Matrix<float>) = shifted (-rows.ColumnSums() / float rows.RowCount) rows

/// The ratio of the first singular value to the one at a rank.
let condition rank (m: Matrix<float>) = (singularValues m)[0] / (singularValues m)[rank - 1]

/// No weight is below 0.1 / K, so no point is pure.
let problem (sigma: float) (shape: Shape) =
    let random = RandomSource(uint64 shape.Seed)
    let b = Vector<float>.Build.Dense(shape.K, (fun _ -> random.NextUniform(0.3, 1.7))).Normalize(2.0).ToArray()
    let vertices = normalMatrix random shape.K shape.D
    let weights = 0.9 * random.NextDirichlet(shape.N + 200, Array.create shape.K 0.5) + 0.1 / float shape.K

    { Vertices = vertices
      B = b
      Labels = PaperObjects.ToLabels(weights.SubMatrix(0, shape.N, 0, shape.K), b)
      Points = weights * vertices + sigma * normalMatrix random weights.RowCount shape.D
      Alpha = Array.init shape.N (fun _ -> random.NextNormal())
      Random = random }

let fit (hunter: #IVertexHunter) (cloud: PointCloud) = (hunter :> IVertexHunter).Fit cloud
