module Ssvh.Properties.Networks.ReportTests

open Expecto
open Ssvh.Core.Files
open Ssvh.Core.Networks
open Ssvh.Experiments
open Ssvh.Properties.Support

/// Cliques of the given sizes in a chain, of which the first three nodes of each are labelled.
let private analyse (scratch: Scratch) (sizes: int list) (estimator: IMembershipEstimator) =
    let edges =
        [ for k, size in List.indexed sizes do
              if k > 0 then
                  $"n{k - 1}_3,n{k}_3\n"

              for i in 0 .. size - 1 do
                  for j in 0 .. i - 1 do
                      $"n{k}_{i},n{k}_{j}\n" ]

    let labels = [ for k, i in List.allPairs [ 0 .. sizes.Length - 1 ] [ 0..2 ] -> $"n{k}_{i},<c{k}>\n" ]

    NetworkAnalysis.Fit(
        NetworkData.Read(
            scratch.Write("e.csv", "source,target\n" + String.concat "" edges),
            scratch.Write("l.csv", "id,label\n" + String.concat "" labels)
        ),
        estimator
    )

[<Tests>]
let tests =
    testList
        "network report"
        [ test "the summary says what was read and found, and how far to trust it" {
              use scratch = new Scratch()
              let analysis = analyse scratch [ 6; 10; 9; 8; 7; 5; 5 ] (AutoMembership())
              let percent (share: float) = $"%.0f{100.0 * share}%%"
              let interval = analysis.Diagnostics.AccuracyInterval

              expectText
                  (NetworkReport.terminal analysis)
                  [ "50 nodes"
                    "21 labels"
                    "probabilities of 7 classes. By their largest:\n  <c1>: 10 nodes (20%)\n  <c2>: 9 nodes (18%)\n"
                    "  <c4>: 7 nodes (14%)\n  3 other classes: 16 nodes (32%)\n"
                    $"accuracy {percent analysis.Diagnostics.EstimatedAccuracy.Value} (95%% interval {percent interval[0]} to 100%%)"
                    "guessing the largest class gets 14%\n" ]

              NetworkReport.write (OutputFolder(scratch.Path "out", "fit", Array.ofList Page.files, [])) analysis
              Expect.isFalse ((scratch.Read "out/report.html").Contains "<c1>") "a class's name as markup"

              for figure in [ "nodes"; "connections"; "confusion"; "calibration"; "simplex" ] do
                  Expect.isFalse ((scratch.Read $"out/figure-{figure}.svg").Contains "NaN") figure
          }

          test "guessing gives the average label, and claims no accuracy" {
              use scratch = new Scratch()
              let analysis = analyse scratch [ 6; 5 ] (AverageLabel())
              Expect.equal (analysis.Estimate.Memberships.Row(3).ToArray()) [| 0.5; 0.5 |] "an unlabelled node"
              expectText (NetworkReport.terminal analysis) [ "shares in 2 classes"; "was not estimated" ]
          } ]
