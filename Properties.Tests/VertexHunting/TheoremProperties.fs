/// The objects of the paper's Section 2. Its theorems are the library's, and Verification/ checks them.
module Ssvh.Properties.TheoremProperties

open System.IO
open System.Text.Json
open Expecto
open MathNet.Numerics.LinearAlgebra
open Ssvh.Core.VertexHunting
open Ssvh.Properties.Support
open Ssvh.Properties.Simplices

let private denseH (labels: Matrix<float>) =
    Matrix<float>.Build.DenseIdentity labels.RowCount
    - labels * labels.TransposeThisAndMultiply(labels).Inverse() * labels.Transpose()

let private leading (symmetric: Matrix<float>) = symmetric.Evd(Symmetricity.Symmetric).EigenVectors.Column(symmetric.RowCount - 1)

let private noiseless name shapes check = forAll name 100 shapes (fun shape -> check shape (problem 0.0 shape))

let private referenceCases =
    test "Algorithm 1 and SP match an independent implementation to 1e-8" {
        use cases = JsonDocument.Parse(File.ReadAllText(checkout "Properties.Tests/Fixtures/algorithm1.json"))
        Expect.equal (cases.RootElement.GetArrayLength()) 5 "cases"

        for case in cases.RootElement.EnumerateArray() do
            let numbers (row: JsonElement) = [ for x in row.EnumerateArray() -> x.GetDouble() ]
            let table (name: string) = matrix [ for row in case.GetProperty(name).EnumerateArray() -> numbers row ]
            let cloud = PointCloud(table "points", table "labels")
            let raw = fit (Algorithm1(Sign = SignRule.Raw)) cloud
            expectSame 1e-8 (column raw.B) (column (numbers (case.GetProperty "b_raw"))) "b"
            expectSame 1e-8 raw.Vertices (table "vertices_raw") "raw"
            expectSame 1e-8 (fit (Algorithm1()) cloud).Vertices (table "vertices_abs") "abs"
            expectSame 1e-8 (fit (SuccessiveProjection()) cloud).Vertices (table "vertices_sp") "sp"
            Expect.equal raw.BPositive.Value (Seq.min raw.B > 0.0) "whether b was positive"
    }

[<Tests>]
let tests =
    testList
        "theorems"
        [ noiseless "HΠ = 0" shapes (fun _ truth ->
              for labels in truth.Labels.ToColumnArrays() do
                  expectNear 1e-12 (column(PaperObjects.ApplyH(truth.Labels, labels)).FrobeniusNorm()) 0.0 "‖HΠ‖")

          noiseless "H² = H, and H is equation 3's" shapes (fun shape truth ->
              let once = PaperObjects.ApplyH(truth.Labels, truth.Alpha)
              expectSame 1e-12 (column (PaperObjects.ApplyH(truth.Labels, once))) (column once) "H²α"

              expectSame
                  (1e-13 * condition shape.K truth.Labels ** 2.0)
                  (column once)
                  (denseH truth.Labels * column truth.Alpha)
                  "Hα")

          noiseless "π and w map to each other" shapes (fun _ truth ->
              let weights = PaperObjects.ToWeights(truth.Labels, truth.B)
              expectSame 1e-12 (weights * truth.Vertices) truth.Labelled "WV"
              expectSame 1e-12 (PaperObjects.ToLabels(weights, truth.B)) truth.Labels "Π")

          noiseless "equation 9's α is the leading eigenvector of H f(Γ) H" (shapesWith (1, 90)) (fun _ truth ->
              let h = denseH truth.Labels
              let wanted = leading (h * (truth.Labels * truth.Labels.Transpose()).PointwisePower 2.0 * h)
              let found = Vector<float>.Build.Dense(PaperObjects.Alpha(truth.Labels, AlphaRule.Variance))
              expectNear 1e-7 (abs (found.DotProduct wanted)) 1.0 "cosine")

          noiseless "equation 10's α is an eigenvector of HU" shapes (fun shape truth ->
              let cluster = Ssvh.Core.Numerics.KMeans.FitDeterministic(truth.Cloud.Pi, shape.K + 1).Cluster
              let size i = cluster |> Array.filter ((=) cluster[i]) |> Array.length |> float

              let u =
                  Matrix<float>.Build.Dense(shape.N, shape.N, (fun i j -> if cluster[i] = cluster[j] then 1.0 / size i else 0.0))

              let alpha = column (PaperObjects.Alpha(truth.Labels, AlphaRule.Clusters))
              expectSame 1e-6 (denseH truth.Labels * u * alpha) alpha "HUα, whose largest eigenvalue is 1")

          forAll "α's scale and sign change nothing" 100 (shapesWith (8, 40)) (fun shape ->
              let noisy = problem 0.01 shape
              let run scale = Algorithm1().FitWithAlpha(noisy.Cloud, Array.map ((*) scale) noisy.Alpha).Vertices
              let tolerance = 1e-9 * condition (shape.K - 1) (PaperObjects.M(noisy.Labelled, noisy.Labels, noisy.Alpha))
              expectSame tolerance (run -37.5) (run 1.0) "V")

          referenceCases ]
