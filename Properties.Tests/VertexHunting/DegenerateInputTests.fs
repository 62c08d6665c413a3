module Ssvh.Properties.DegenerateInputTests

open System
open Expecto
open Ssvh.Core.VertexHunting
open Ssvh.Properties.Support
open Ssvh.Properties.Simplices

let private points = matrix [ [ 0; 0 ]; [ 2; 0 ]; [ 4; 4 ]; [ 4; 6 ]; [ 9; 1 ]; [ 9; 3 ] ]
let private oneHot = matrix [ for i in 0..5 -> [ for k in 0..2 -> if i / 2 = k then 1.0 else 0.0 ] ]

let private refusals: (string * float list list * string list) list =
    [ "too few labels", [ [ 1; 0; 0 ]; [ 0; 0.5; 0.5 ] ], [ "received 2 labelled points"; "at least 3" ]
      "a class with none", [ [ 1; 0; 0 ]; [ 0; 1; 0 ]; [ 0.5; 0.5; 0 ] ], [ "class 3 has no weight" ]
      "rank-deficient labels", [ [ 1; 0; 0 ]; [ 0; 0.5; 0.5 ]; [ 0.5; 0.25; 0.25 ] ], [ "rank 2"; "need rank 3" ]
      "a NaN label", [ [ 1; 0 ]; [ nan; 1 ] ], [ "label 2, class 1 is NaN" ]
      "a negative label", [ [ 1; 0 ]; [ 1.5; -0.5 ] ], [ "-0.5"; "not negative" ]
      "an empty label", [ [ 1; 0 ]; [ 0; 1 ]; [ 0; 0 ] ], [ "label 3 is all zeros" ]
      "more labels than points", List.replicate 7 [ 0.5; 0.5 ], [ "7 labels for 6" ]
      "too few dimensions", List.replicate 4 [ 1; 1; 1; 1 ], [ "2 dimensions"; "K = 4" ]
      "one class", [ [ 1 ]; [ 1 ] ], [ "K = 1" ] ]

[<Tests>]
let tests =
    testList
        "degenerate input"
        [ for name, labels, parts in refusals do
              test name { expectRefusal parts (fun () -> PointCloud(points, matrix labels)) }

          test "a NaN point" {
              expectRefusal [ "point 2, coordinate 1 is NaN" ] (fun () -> PointCloud(matrix [ [ 0 ]; [ nan ] ], 2))
          }
          test "a repeated labelled row" {
              expectRefusal [ "distinct" ] (fun () -> PointCloud(points, oneHot, [| 0; 0; 1; 2; 3; 4 |]))
          }
          test "no labels" { expectRefusal [ "no labels" ] (fun () -> fit (AutoEstimator()) (PointCloud(points, 3))) }

          for name, hunter in
              [ "ssvh", Algorithm1() :> IVertexHunter; "ssvh-refined", RefinedEstimator(); "auto", AutoEstimator() ] do
              test $"{name}: one-hot labels give the class means, and no b" {
                  let found = fit hunter (PointCloud(points, oneHot))
                  expectSame 1e-12 found.Vertices (matrix [ [ 1; 0 ]; [ 4; 5 ]; [ 9; 2 ] ]) "V"
                  Expect.equal found.BIdentified (Nullable false) "identified"
                  expectText (Seq.head found.Warnings) [ "b is unidentified" ]
              }

              test $"{name}: labels that never mix one class with the rest leave b unidentified" {
                  let labels = matrix [ [ 1; 0; 0 ]; [ 0.7; 0.3; 0 ]; [ 0.2; 0.8; 0 ]; [ 0; 1; 0 ]; [ 0; 0; 1 ]; [ 0; 0; 1 ] ]
                  Expect.equal (fit hunter (PointCloud(points, labels))).BIdentified (Nullable false) "identified"
              }

          test "the diagnostics are the paper's quantities" {
              let noisy = problem 0.05 { K = 4; D = 5; N = 30; Seed = 3 }
              let found = fit (Algorithm1()) noisy.Cloud

              let spectrum =
                  singularValues (
                      PaperObjects.M(noisy.Labelled, noisy.Labels, PaperObjects.Alpha(noisy.Labels, AlphaRule.Variance))
                  )

              expectNear 1e-10 found.Eigengap.Value (spectrum[2] - spectrum[3]) "eigengap"
              expectNear 1e-8 found.LabelCondition.Value (noisy.Labels.ConditionNumber()) "condition"
          }

          test "ssvh takes b as equal for labelled points on a line" {
              for n in 9..20 do
                  let labels = snd (MixtureCases.mixtures n 1 0.0 0.0)
                  let line = MixtureCases.build n 3 (fun i j -> MixtureCases.wobble i 0 * float (j + 1))
                  let found = fit (Algorithm1()) (PointCloud(line, labels))
                  expectSame 1e-9 found.Vertices (labels.PseudoInverse() * line) "the regression on the labels"
                  Expect.sequenceEqual found.Warnings [ VertexWarnings.FlatPoints ] "the warnings"
                  Expect.isFalse found.BIdentified.Value "identified"
          }

          test "a flat simplex is not passed off as a fit" {
              let noisy = problem 0.05 { K = 3; D = 3; N = 30; Seed = 3 }
              let onLine = noisy.Points.MapIndexed(fun i _ _ -> noisy.Points[i, 0])
              expectText (String.concat "" (fit (AutoEstimator()) (PointCloud(onLine, noisy.Labels))).Warnings) [ "not unique" ]
          }

          test "extreme units change nothing" {
              let noisy = problem 0.05 { K = 3; D = 4; N = 30; Seed = 3 }
              let inUnit (size: float) = (fit (AutoEstimator()) (PointCloud(noisy.Points * size, noisy.Labels))).Vertices / size

              for size in [ 1e90; 1e-90 ] do
                  expectSame 1e-5 (inUnit size) (inUnit 1.0) "V"
          }

          test "100,000 labelled points are fitted exactly" {
              let truth = problem 0.0 { K = 5; D = 5; N = 100_000; Seed = 2 }
              expectSame 1e-8 (fit (Algorithm1()) truth.Cloud).Vertices truth.Vertices "V"
          }

          test "dividing by the sum turns a cone into a simplex" {
              let rays = matrix [ [ 0.7; 0.2; 0.1 ]; [ 0.1; 0.6; 0.3 ]; [ 0.2; 0.1; 0.7 ] ]
              let p = problem 0.0 { K = 3; D = 3; N = 20; Seed = 5 }

              let cone =
                  (p.Labels * matrix [ [ 1; 0; 0 ]; [ 0; 2; 0 ]; [ 0; 0; 3 ] ] * rays)
                      .MapIndexed(fun i _ x -> x * float (1 + i % 4))

              expectSame 1e-8 (fit (Algorithm1()) (PointCloud(cone, p.Labels).NormalizeBySum())).Vertices rays "rays"
          } ]
