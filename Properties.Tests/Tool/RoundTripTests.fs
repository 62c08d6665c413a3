/// A program that reads, fits, saves, loads and predicts gets what the commands give.
module Ssvh.Properties.RoundTripTests

open System.IO
open Expecto
open Ssvh.Core.Fits
open Ssvh.Core.Networks
open Ssvh.Core.Topics
open Ssvh.Core.VertexHunting
open Ssvh.Experiments
open Ssvh.Properties.Support
open Ssvh.Properties.RunTool

type private Subject = { Command: string list; Fit: unit -> Analysis; NewData: string }

let private subjects =
    let points, pointLabels = fieldCase "predict-wrong-scale/p.csv", fieldCase "predict-wrong-scale/l.csv"
    let edges, nodeLabels = fieldCase "konect-bipartite/fixed.csv", fieldCase "konect-bipartite/lb.csv"
    let corpus, seeds = fieldCase "refused-seeds/c.txt", fieldCase "dtm-as-text/s.yaml"

    let byName () =
        let data = PointData.Read(points, pointLabels)
        PointAnalysis.Fit(data, Estimators.Named(data, "mvt", "softness=0.1")) :> Analysis

    [ "points",
      { Command = [ "vertices"; points; "--labels"; pointLabels ]
        Fit = fun () -> PointAnalysis.Fit(PointData.Read(points, pointLabels))
        NewData = File.ReadAllText(fieldCase "predict-wrong-scale/dn.csv") }
      "points by a named method",
      { Command = [ "vertices"; points; "--labels"; pointLabels; "--method"; "mvt"; "--option"; "softness=0.1" ]
        Fit = byName
        NewData = File.ReadAllText points }
      "a network",
      { Command = [ "network"; edges; "--labels"; nodeLabels ]
        Fit = fun () -> NetworkAnalysis.Fit(NetworkData.Read(edges, nodeLabels))
        NewData = "source,target\nfresh,1\nfresh,2\nlone,other\n" }
      "a corpus",
      { Command = [ "topics"; corpus; "--seeds"; seeds ]
        Fit = fun () -> TopicAnalysis.Fit(TopicData.Read(corpus, seeds))
        NewData = Seq.head (File.ReadLines corpus) + "\nunheard of\n" } ]

let private contents (folder: string) =
    Map [ for file in Directory.GetFiles folder -> Path.GetFileName file, File.ReadAllText file ]

let private warnings (outcome: Outcome) =
    [ for line in outcome.Error.Split '\n' do
          if line.StartsWith "warning: " then
              line["warning: ".Length ..] ]

[<Tests>]
let tests =
    testList
        "the library's round trip"
        [ for name, subject in subjects do
              test $"gives what the commands give for {name}" {
                  use scratch = new Scratch()
                  let run arguments = finish (start scratch [] arguments)
                  let fitted, analysis = run (subject.Command @ [ "--out"; "tool" ]), subject.Fit()
                  FitReport.Save(analysis, scratch.Path "library")
                  Expect.equal (FitReport.Text analysis) fitted.Out "the summary"
                  Expect.sequenceEqual analysis.Warnings (warnings fitted) "the warnings"
                  Expect.equal (contents (scratch.Path "library")) (contents (scratch.Path "tool")) "the files"

                  let input = scratch.Write("new.txt", subject.NewData)
                  let predicted = run [ "predict"; "tool"; input; "--out"; "tool.csv" ]
                  let prediction = SavedFit.Load(scratch.Path "library").Predict input
                  prediction.Save(scratch.Path "library.csv")
                  Expect.equal (scratch.Read "library.csv") (scratch.Read "tool.csv") "the prediction"
                  Expect.sequenceEqual prediction.Warnings (warnings predicted) "its warnings"
              }

          test "refuses an output that the fit lacks, and a file that it would replace" {
              use scratch = new Scratch()
              let points = scratch.Write("p.csv", "x\n0\n1\n0.5\n")

              PointAnalysis
                  .Fit(PointData.Read(points, null, PointOptions(K = 2)), SuccessiveProjection())
                  .Save(scratch.Path "fit")

              let saved = SavedFit.Load(scratch.Path "fit")
              expectRefusal [ "'classes'"; "'weights'" ] (fun () -> saved.Predict(points, PredictOptions(Output = "classes")))

              for target in [ points; scratch.Path "fit/vertices.csv"; scratch.Path "fit" ] do
                  expectRefusal [ "a file of its own" ] (fun () -> (saved.Predict points).Save target)
          }

          test "reports its stages only while someone watches" {
              let stages, points = ResizeArray(), fieldCase "predict-wrong-scale/p.csv"
              let read () = PointData.Read(points, null, PointOptions(K = 3)) |> ignore
              using (FitProgress.Watch(fun stage _ -> stages.Add stage)) (fun _ -> read ())
              read ()
              Expect.sequenceEqual stages [ "reading the points" ] "stages"
          } ]
