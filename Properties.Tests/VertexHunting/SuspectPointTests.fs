/// Outliers, wrong labels, missing cells, and fits that should not be trusted.
module Ssvh.Properties.SuspectPointTests

open System
open Expecto
open MathNet.Numerics.LinearAlgebra
open Ssvh.Core.Numerics
open Ssvh.Core.Sampling
open Ssvh.Core.VertexHunting
open Ssvh.Properties.MixtureCases
open Ssvh.Properties.Simplices
open Ssvh.Properties.Support

let private points, truth = mixtures 80 12 0.0 0.03
let private labels = firstRows 10 truth
let private clean () = analyse points labels

let private flagged (analysis: PointAnalysis) =
    [ for row, flag in Seq.indexed analysis.Flags do
          if flag <> "" then
              row, flag ]

let private unlabelled (rows: Matrix<float>) =
    use scratch = new Scratch()
    PointAnalysis.Fit(PointData.Read(scratch.Write("p.csv", pointTable rows), null, PointOptions(K = 3)))

let private strays: (string * string * (int -> float -> float)) list =
    [ "a fill value", "fill value", (fun _ _ -> -777.0)
      "a fill value near the points", "fill value", (fun _ _ -> 0.0)
      "another scale", "far from the other points", (fun _ x -> 1000.0 * x)
      "logarithms", "far from the other points", (fun _ x -> log x)
      "a material that no label names", "far from the other points", (fun j x -> 0.5 * x + 1.0 + wobble 500 j) ]

let private outliers =
    [ for name, flag, change in strays do
          test $"{name} is flagged, and moves no vertex" {
              let clean = clean ()
              let spoilt = points.Stack((firstRows 6 points).MapIndexed(fun _ j x -> change j x))

              for found, expected in [ analyse spoilt labels, clean; unlabelled spoilt, unlabelled points ] do
                  Expect.equal (flagged found) [ for row in 80..85 -> row, flag ] "flags"
                  expectSame 1e-9 found.Estimate.Vertices expected.Estimate.Vertices "V"

                  Expect.equal
                      (found.Diagnostics.Points, found.Diagnostics.LeftOut, found.Diagnostics.Flagged)
                      (86, 6, 6)
                      "counts"

                  Expect.equal
                      (Double.IsNaN found.Weights[80, 0], Double.IsNaN found.Compositions[80, 0])
                      (flag = "fill value", flag = "fill value")
                      "empty"

                  expectText (warnings found.Warnings) [ "6 of 86 points ('p81'" ]

              let direct = fit (AutoEstimator()) (PointCloud(spoilt, labels))
              expectSame 1e-9 direct.Vertices clean.Estimate.Vertices "the library's V"
              expectText (warnings direct.Warnings) [ "left out" ]
          }

      test "a point that was left out has intervals from 0 to 1" {
          let found = analyse (points.Stack(25.0 * firstRows 1 points)) labels
          let widths = found.UpperCompositions() - found.LowerCompositions()
          Expect.sequenceEqual (widths.Row 80) [ 1.0; 1.0; 1.0 ] "its widths"
          Expect.isLessThan ((widths.Row 79).Maximum()) 0.5 "an ordinary point's"
      }

      test "most of the points may be fill values" {
          let found = OutlierScreen.Find(PointCloud(points.Stack(build 200 12 (fun _ _ -> 500.0)), 3))
          Expect.equal found [| 80..279 |] "the outliers"
      }

      test "with K − 1 columns, another scale is still left out" {
          let flat = fst (mixtures 40 2 0.0 0.03)
          let found = analyse (flat.Stack(100.0 * firstRows 1 flat)) labels
          Expect.equal (flagged found) [ 40, "far from the other points" ] "flags"
      }

      test "a labelled outlier loses its label, unless it alone shows a class" {
          let spoilt = points.MapIndexed(fun i _ x -> if i = 4 then log x else x)
          let found = analyse spoilt labels
          Expect.equal (flagged found, found.Diagnostics.Labelled) ([ 4, "far from the other points" ], 9) "among ten"
          expectSame 1e-9 found.Estimate.Vertices (analyse (points.RemoveRow 4) (labels.RemoveRow 4)).Estimate.Vertices "V"
          let scaled = points.MapIndexed(fun i _ x -> if i = 1 then 1e4 * x else x)
          Expect.isEmpty (ScreenedCloud.Of(PointCloud(scaled, firstRows 3 truth)).LeftOut) "among three"
      }

      test "a rare class is no outlier, with labels or without" {
          let shares = truth.MapIndexed(fun i k share -> if (k = 2) = (i % 20 = 0) then share else 0.0).NormalizeRows 1.0
          let rare = shares * build 3 12 (fun k j -> 2.0 + 2.0 * wobble (200 + k) j) + 0.01 * build 80 12 wobble
          Expect.isEmpty (OutlierScreen.Find(PointCloud(rare, firstRows 10 shares))) "with labels"
          Expect.isEmpty (OutlierScreen.Find(PointCloud(rare, 3))) "without"
      }

      test "a point in the simplex's plane but well outside it is far from the fit" {
          let clean = clean ()
          let beyond = matrix [ [ 2.0; -0.5; -0.5 ] ] * clean.Estimate.Vertices
          let farther = matrix [ [ 9.0; -4.0; -4.0 ] ] * clean.Estimate.Vertices
          let found = flagged (analyse (points.Stack(beyond).Stack farther) labels)
          Expect.containsAll found [ 80, "far from the fit"; 81, "far from the other points" ] "flags"
      } ]

let private doubtfulLabels =
    [ test "a clean fit has no warning, and distances of about 1" {
          let clean = clean ()
          Expect.isEmpty clean.Warnings "warnings"
          expectNear 1e-9 (clean.Distances |> Seq.averageBy (fun distance -> distance * distance)) 1.0 "the mean square"
      }

      test "one wrong label is named" {
          let wrong = labels.MapIndexed(fun i k share -> if i = 5 then labels[i, (k + 1) % 3] else share)

          for estimator in [ AutoEstimator() :> IVertexHunter; RefinedEstimator() ] do
              let found = PointAnalysis.Fit(readWith (PointOptions()) points wrong, estimator)
              Expect.contains (flagged found) (5, "label may be wrong") "flags"
              expectText (warnings found.Warnings) [ "the label of 'p6' may be wrong" ]
      }

      test "the warning gives the class that disagrees most" {
          let text = PointWarnings.OfWrongLabel("x", [| 0.1; 0.8; 0.1 |], [| 0.5; 0.2; 0.3 |], [| "a"; "b"; "c" |])
          expectText text [ "gives 'b' a share of 0.80, where the other labels imply 0.20" ]
      }

      test "points that say nothing of the labels are no better than guessing" {
          expectText (warnings (analyse (build 30 12 wobble) labels).Warnings) [ "no better than that of guessing" ]
      }

      test "K labels give compositions, but no error estimate" {
          let clean = clean ()
          let found = analyse (clean.Estimate.Vertices.Stack points) (Matrix<float>.Build.DenseIdentity 3)

          Expect.isLessThan (meanError (found.Compositions.SubMatrix(3, 80, 0, 3)) clean.Weights) 0.01 "the shares of the signal"

          Expect.isFalse found.Diagnostics.HeldOutRmse.HasValue "the error"
          Expect.isNull (found.LowerCompositions()) "the intervals"
          expectText (warnings found.Warnings) [ "no label can be held out" ]
      }

      test "folds hold out every label that can be spared, and never a whole class" {
          let rare =
              Dense.Build(
                  23,
                  3,
                  fun i k ->
                      if
                          k = (if i = 0 then 2
                               elif i % 11 = 1 then 1
                               else 0)
                      then
                          1.0
                      else
                          0.0
              )

          let sizes = ResizeArray()

          let held =
              HeldOutShares.Of(
                  rare,
                  fun hidden ->
                      sizes.Add hidden.Length
                      rare.SelectRows(ReadOnlySpan hidden)
              )

          Expect.equal (held.Labels, List.ofSeq sizes) ([| 1..22 |], [ 4; 4; 4; 4; 3; 3 ]) "the folds"
          expectValues 1e-12 [ held.Leverages[0]; held.Errors.SumOfSquares() ] [ 1.0; 0.0 ] "beside one other of its class"
      }

      test "another method's held-out error comes from refitting it" {
          let equal = IdealEstimator [| 1.0; 1.0; 1.0 |]
          let found = PointAnalysis.Fit(readWith (PointOptions()) points labels, equal).Findings.Errors.HeldOut
          let blind = fit equal (PointCloud(points.RemoveRow 2, labels.RemoveRow 2))
          expectValues 1e-9 (found.Estimated.Row 2) (List.ofSeq (blind.Compositions(points).Row 2)) "the third label"
      }

      test "one-hot labels on mixed points get a hint, and on pure points do not" {
          let hint (concentration: float) (sigma: float) =
              let sample =
                  SimplexModel(Concentration = concentration, Sigma = sigma, Labelled = 60, Points = 60).Draw(RandomSource 1UL)

              let oneHot = build 60 3 (fun i k -> if sample.Weights.Row(i).MaximumIndex() = k then 1.0 else 0.0)
              warnings (analyse sample.Cloud.Points oneHot).Warnings

          expectText (hint 1.0 0.1) [ "--label-meaning order" ]

          for sigma in [ 0.02; 0.3 ] do
              Expect.isFalse ((hint 0.005 sigma).Contains "--label-meaning") $"pure points under noise of {sigma}"
      }

      test "columns in uneven units are named where distances are Euclidean" {
          let uneven = points.MapIndexed(fun _ j x -> if j = 3 then 1e5 * x else x)

          expectText
              (warnings (PointAnalysis.Fit(readWith (PointOptions()) uneven labels, Algorithm1())).Warnings)
              [ "column 'g4' spans" ]

          Expect.isLessThan (meanError (analyse uneven labels).Compositions truth) 0.02 "auto's error"
      } ]

let private withGaps (rows: Matrix<float>) = rows.MapIndexed(fun i j x -> if i = 20 || wobble (i + 900) j > 0.35 then nan else x)

let private missingCells =
    [ test "missing cells cost little, and a row of them has no shares" {
          let found = analyse (withGaps points) labels
          Expect.equal (flagged found) [ 20, "no data" ] "flags"
          Expect.isTrue (Double.IsNaN found.Compositions[20, 0] && Double.IsNaN(found.UpperCompositions()[20, 0])) "no shares"

          Expect.isLessThan
              (meanError (found.Compositions.RemoveRow 20) (truth.RemoveRow 20))
              (1.7 * meanError (clean ()).Compositions truth)
              "the error"
      }

      test "a point with a quarter of its cells has intervals twice as wide" {
          let centre = matrix [ [ 0.4; 0.35; 0.25 ] ] * (clean ()).Estimate.Vertices
          let found = analyse (points.Stack(centre).Stack(centre.MapIndexed(fun _ j x -> if j < 3 then x else nan))) labels
          let width row = found.UpperCompositions()[row, 0] - found.LowerCompositions()[row, 0]
          expectNear 0.05 (width 81 / width 80) 2.0 "the widths' ratio"
      }

      test "sums are taken over the filled cells" {
          let cone = points.MapIndexed(fun i _ x -> x * float (1 + i % 4))
          let fitted rows = PointAnalysis.Fit(readWith (PointOptions(NormalizeBySum = true)) rows labels)
          let found = fitted (withGaps cone)
          expectValues 1e-6 (found.Estimate.Vertices.RowSums()) [ 1; 1; 1 ] "the vertices' sums"

          Expect.isLessThan
              (meanError (found.Compositions.RemoveRow 20) ((fitted cone).Compositions.RemoveRow 20))
              0.012
              "the difference"
      } ]

let private bounds =
    [ test "counts have no negative vertex, and shares keep their sum" {
          let vertices = build 3 30 (fun k j -> if j % 3 = k then 1.0 else 0.0)
          let counts = (truth * vertices).MapIndexed(fun i j x -> x * (1.0 + wobble i j)).NormalizeRows 1.0
          let cloud = PointCloud(firstRows 25 counts, labels)
          let found = fit (AutoEstimator()) cloud
          Expect.isLessThan ((fit (RefinedEstimator()) cloud).Vertices.Enumerate() |> Seq.min) 0.0 "without the bound"

          expectValues
              0.0
              [ Seq.min (found.Vertices.Enumerate()); Seq.min (found.Uncertainty.Vertices.Lower.Enumerate()) ]
              [ 0; 0 ]
              "the least"

          expectValues 1e-9 (found.Vertices.RowSums()) [ 1; 1; 1 ] "sums"
          expectSame 0.0 found.Uncertainty.Vertices.Estimate found.Vertices "the intervals' estimate"
      }

      test "points that are positive by chance keep a negative vertex" {
          let central = 0.3 * firstRows 20 truth + 0.7 / 3.0
          let rows = central * matrix [ [ -1; 1 ]; [ 4; 1 ]; [ 2; 5 ] ] + 0.001 * build 20 2 wobble
          expectNear 0.05 (fit (AutoEstimator()) (PointCloud(rows, central))).Vertices[0, 0] -1.0 "the vertex"
      } ]

[<Tests>]
let tests = testList "suspect points" (outliers @ doubtfulLabels @ missingCells @ bounds)
