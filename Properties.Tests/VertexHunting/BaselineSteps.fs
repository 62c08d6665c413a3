/// The choices that the points baselines make, against Fixtures/steps/points.py or by hand.
module Ssvh.Properties.PointBaselineSteps

open System
open Expecto
open MathNet.Numerics.LinearAlgebra
open Ssvh.Core
open Ssvh.Core.Numerics
open Ssvh.Core.VertexHunting
open Ssvh.Properties.Expected
open Ssvh.Properties.MixtureCases
open Ssvh.Properties.Simplices
open Ssvh.Properties.Support

let private numpy = Reference "points"

let private calibration (n: int) (d: int) (k: int) (decay: float) (error: float) : PointCloud =
    let z = noiseFrom 0 n d
    let signal = z * noiseFrom 300 d k + error * noiseFrom 400 n k
    let labels = (centred (signal.Transpose())).Transpose() / float (4 * k) + 1.0 / float k
    PointCloud(z.MapIndexed(fun _ j value -> value * pown decay j), labels)

let private scattered (first: int) (n: int) = (noiseFrom first n 2).MapIndexed(fun _ j value -> value * float (3 - j))

/// For each of twelve clouds, the rows that a method takes as its vertices.
let private rowsTaken (method: IVertexHunter) : Matrix<float> =
    matrix
        [ for case in 0..11 do
              let points = scattered (10 * case) 9
              let rowOf (vertex: Vector<float>) = List.find (fun i -> (points.Row i - vertex).L2Norm() < 1e-9) [ 0..8 ]

              (fit method (PointCloud(points, 3))).Vertices.EnumerateRows()
              |> Seq.map (rowOf >> float)
              |> Seq.sort
              |> List.ofSeq ]

let private regressions =
    [ test "PLS tries up to 15 components, or 2K, or N − 2" {
          for (n, d, k), count in List.zip [ 30, 20, 3; 30, 20, 9; 7, 5, 3 ] (numpy.Integers "components") do
              Expect.stringStarts
                  (fit (PartialLeastSquares false) (calibration n d k 0.8 0.0)).Reason
                  $"{count} components"
                  "the reason"
      }

      test "ridge takes the penalty that scikit-learn's refits favour" {
          for error, penalty in List.zip [ 0.003; 0.1; 0.3; 1.0 ] (numpy.Values "penalties") do
              expectText
                  (fit (RidgeRegression false) (calibration 12 8 3 0.8 error)).Reason
                  [ $"of {Wording.Number penalty} had" ]
      }

      test "a column that varies by a billionth of its size is standardised like any other" {
          let cloud = calibration 14 4 3 1.0 0.1

          let shares (size: float) =
              let points = cloud.Points.MapIndexed(fun _ j value -> if j = 0 then size * (1.0 + 1e-9 * value) else value)
              (fit (RidgeRegression true) (PointCloud(points, cloud.Labels))).Compositions points

          expectSame 1e-5 (shares 1e-9) ((fit (RidgeRegression true) cloud).Compositions cloud.Points) "the shares"
      }

      test "filled labels are auto's fit to the labels' centres" {
          let points, _ = mixtures 12 4 0.0 0.1

          let cloud =
              PointCloud.WithPartialLabels(points, Array.init 6 (fun i -> PartialLabel.Largest(3, i % 3)), [| 0..5 |])

          let asPure = PointCloud(points, build 6 3 (fun i k -> if i % 3 = k then 1.0 else 0.0))
          expectSame 1e-12 (fit (FilledLabels LabelFilling.Pure) cloud).Vertices (fit (AutoEstimator()) asPure).Vertices "V"
      } ]

let private searches =
    [ test "sp gives flat points a constant coordinate of their own size" {
          numpy.Expect("sp", rowsTaken (SuccessiveProjection()), 0.0)
      }
      test "n-findr makes the best swap until none gains" { numpy.Expect("n-findr", rowsTaken (NFindr()), 0.0) }

      test "with a centre for each point, svs is the best of all triples, and svs-sp is sp" {
          let farthest (points: Matrix<float>) =
              let found = fit (SketchedVertexSearch(Restarts = 1)) (PointCloud(points, 3))
              ((points - found.Project points * found.Vertices).RowNorms 2.0).Maximum()

          numpy.Expect("svs", [ for case in 0..11 -> farthest (scattered (10 * case) 9) ], 1e-6)
          numpy.Expect("sp", rowsTaken (SketchedVertexSearch(Restarts = 1, Exhaustive = false)), 0.0)
          Expect.equal (fit (SketchedVertexSearch()) (PointCloud(scattered 0 9, 3))).Method "svs" "the name"
      }

      test "sp finds a vertex that stands out by less than the rounding of the squared lengths" {
          let inside = build 20 3 (fun i j -> (0.5 + wobble i j) * [| 1.4e5; 0.9e5; 2e-4 |][j])
          let points = (matrix [ [ 3e5; 0; 0 ]; [ 0; 2e5; 0 ]; [ 1e3; 1e3; 3e-4 ] ]).Stack inside
          let turned = points * (noiseFrom 0 3 3).QR().Q
          Expect.equal (SuccessiveProjection.Choose(Dense.Of turned, 3)) [| 0; 1; 2 |] "the rows"
      }

      test "pp-spa keeps a given radius, though it drops most of the points" {
          let found = fit (PseudoPointProjection(Radius = Nullable 0.35)) (PointCloud(scattered 0 40, 3))
          numpy.Expect("pp-spa", Matrix<float>.Build.DenseOfRowArrays(Array.sort (found.Vertices.ToRowArrays())), 1e-7)
          expectText found.Reason [ $"""kept {numpy.Value "pp-spa kept"} of 40""" ]
          Expect.isEmpty found.Warnings "the warnings"
      }

      test "knn-sp is the same in very small units" {
          let vertices (unit: float) =
              (fit (NearestNeighbourProjection(Neighbours = Nullable 3)) (PointCloud(unit * scattered 0 40, 3))).Vertices
              / unit

          expectSame 1e-9 (vertices 1e-6) (vertices 1.0) "V"
      }

      test "mvt finds a triangle from points on its edges, in three Newton steps for each of its ten barriers" {
          let corners = matrix [ [ 0; 0 ]; [ 1; 3 ]; [ 4; 1 ] ]
          let along i = 0.5 + 0.8 * wobble i 0
          let weight i k = [| along i; 1.0 - along i; 0.0 |][(i + k) % 3]
          let found = fit (MinimumVolume()) (PointCloud(build 60 3 weight * corners, 3))
          expectSame 1e-6 (Matrix<float>.Build.DenseOfRowArrays(Array.sort (found.Vertices.ToRowArrays()))) corners "V"
          Expect.isLessThanOrEqual found.Iterations.Value 30 "the steps"
      } ]

let private refusals =
    let on (cloud: unit -> PointCloud) (method: IVertexHunter) () = fit method (cloud ())
    let few (method: IVertexHunter) = on (fun () -> PointCloud(scattered 0 9, 3)) method
    let labels = snd (mixtures 5 1 0.0 0.0)
    let alike = build 5 2 (fun _ _ -> 1.0)

    [ refused "λ = 0" (few (ArchetypalAnalysis(Lambda = 0.0)))
      refused "softness of -1" (few (MinimumVolume(Softness = -1.0)))
      refused "9 neighbours; from 1 to 8" (few (NearestNeighbourProjection(Neighbours = Nullable 9)))
      refused "10 neighbours; from 1 to 9" (few (PseudoPointProjection(Neighbours = Nullable 10)))
      refused "a radius that is not positive" (few (PseudoPointProjection(Radius = Nullable 0.0)))
      refused "keeps 0 points" (few (PseudoPointProjection(Radius = Nullable 0.001)))
      refused "10 centres" (few (SketchedVertexSearch(Centres = Nullable 10)))
      refused "0 restarts" (few (SketchedVertexSearch(Restarts = 0)))
      // 19 choose 8 is 75,582, and 20 choose 8 is 125,970.
      refused
          "use about 19 centres"
          (on (fun () -> PointCloud(noiseFrom 0 100 8, 8)) (SketchedVertexSearch(Centres = Nullable 90)))
      refused "fewer than 2 dimensions" (on (fun () -> PointCloud(build 5 2 (fun i _ -> float i), 3)) (SuccessiveProjection()))
      refused "the points are all the same" (on (fun () -> PointCloud(alike, labels)) (RidgeRegression false))
      refused
          "the labelled points are all the same"
          (on (fun () -> PointCloud(alike.Stack(scattered 0 3), labels)) (RidgeRegression false)) ]

[<Tests>]
let tests = testList "steps of point baselines" (regressions @ searches @ refusals)
