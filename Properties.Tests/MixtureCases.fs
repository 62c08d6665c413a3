/// Small mixtures whose every value NumPy can repeat, and the files that an analysis reads.
module Ssvh.Properties.MixtureCases

open System
open MathNet.Numerics.LinearAlgebra
open Ssvh.Core.VertexHunting
open Ssvh.Properties.Support

/// Noise with mean 0 and variance 1/12, as in VertexHunting/reference.py.
let wobble (i: int) (j: int) : float =
    let value = sin (12.9898 * float i + 78.233 * float j + 0.37 * float i * float j) * 437.585
    value - floor value - 0.5

let build (rows: int) (columns: int) (entry: int -> int -> float) = Matrix<float>.Build.Dense(rows, columns, entry)
let noiseFrom (first: int) (rows: int) (columns: int) = build rows columns (fun i j -> wobble (first + i) j)
let firstRows (count: int) (rows: Matrix<float>) = rows.SubMatrix(0, count, 0, rows.ColumnCount)

/// The points and the true compositions of three uneven classes, with b = (1, 1.8, 0.6), one drift, and three levels of noise.
let mixtures (n: int) (d: int) (factor: float) (noise: float) : Matrix<float> * Matrix<float> =
    let sizes = [| 1.0; 2.0; 1.3 |]
    let labels = (build n 3 (fun i k -> (wobble i (100 + k) + 0.55) ** 2.0 * sizes[k])).NormalizeRows 1.0
    let vertices = build 3 d (fun k j -> 2.0 + 2.0 * wobble (200 + k) j)
    let error i j = factor * wobble i 300 * cos (float j) + noise * float (1 + j % 3) * wobble i j
    PaperObjects.ToWeights(labels, [| 1.0; 1.8; 0.6 |]) * vertices + build n d error, labels

/// Rows p1, p2 and so on; NaN is an empty cell.
let table (header: string seq) (rows: Matrix<float>) : string =
    let cell (value: float) = if Double.IsNaN value then "" else string value
    let line i = $"p{i + 1}," + String.concat "," (Seq.map cell (rows.Row i))
    String.concat "\n" ("id," + String.concat "," header :: List.init rows.RowCount line) + "\n"

let pointTable (points: Matrix<float>) : string = table (Seq.init points.ColumnCount (fun j -> $"g{j + 1}")) points

let readWith (options: PointOptions) (points: Matrix<float>) (labels: Matrix<float>) : PointData =
    use scratch = new Scratch()
    PointData.Read(scratch.Write("p.csv", pointTable points), scratch.Write("l.csv", table [ "a"; "b"; "c" ] labels), options)

/// The labels belong to the first points.
let analyse (points: Matrix<float>) (labels: Matrix<float>) : PointAnalysis =
    PointAnalysis.Fit(readWith (PointOptions()) points labels)

let expectValues (tolerance: float) (actual: float seq) (expected: float list) (what: string) : unit =
    expectSame tolerance (matrix [ List.ofSeq actual ]) (matrix [ expected ]) $"{what}, which are {List.ofSeq actual}"

let meanError (found: Matrix<float>) (truth: Matrix<float>) : float =
    (firstRows truth.RowCount found - truth).Enumerate() |> Seq.averageBy abs

let warnings (texts: string seq) : string = String.concat "\n" texts

let hunter (answer: PointCloud -> VertexFit) : IVertexHunter =
    { new IVertexHunter with
        member _.Fit(cloud, _) = answer cloud }
