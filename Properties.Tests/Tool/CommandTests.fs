/// The `ssvh` tool, run as a process.
module Ssvh.Properties.CommandTests

open System.IO
open Expecto
open Ssvh.Properties.Support
open Ssvh.Properties.RunTool

[<Tests>]
let tests =
    testList
        "the tool"
        [ test "a new user's path, from init to predict" {
              use scratch = new Scratch()
              ssvh scratch 0 "init" |> ignore
              ssvh scratch 2 "init" |> ignore
              let run = ssvh scratch 0 "run study.yaml --set replicates=5"
              Expect.equal (ssvh scratch 0 "report runs/quickstart").Out run.Out "the report's table"
              let stored = (scratch.Read "runs/quickstart/replicates.csv").Split '\n' |> Array.find _.StartsWith("0.4,sp,3,")
              let replayed = ssvh scratch 0 "replay runs/quickstart --cell sigma=0.40 --replicate 3 --method sp"
              expectText replayed.Out [ "vertex_mse = " + Array.last (stored.Split ',') ]

              ssvh scratch 0 "simulate study.yaml --set scenario.sigma=0.01 --out data" |> ignore

              expectText
                  (ssvh scratch 0 "vertices data/points.csv --labels data/labels.csv --out fit").Error
                  [ "results are in fit" ]

              expectSame 0.03 (points scratch "fit/vertices.csv") (points scratch "data/true-vertices.csv") "V"
              expectSame 1.0 (points scratch "fit/weights.csv") (points scratch "data/true-weights.csv") "W"
              ssvh scratch 0 "predict fit data/points.csv --out new.csv" |> ignore
              Expect.equal (scratch.Read "new.csv") (scratch.Read "fit/weights.csv") "predictions"

              Expect.isTrue (File.Exists(scratch.Path "fit/intervals.csv")) "intervals"

              ssvh scratch 0 "vertices data/points.csv -k 3 --method mvt --option softness=0.01 --out fit"
              |> ignore

              Expect.isFalse (File.Exists(scratch.Path "fit/intervals.csv")) "the earlier fit's intervals are gone"
          }

          test "a method that never succeeds fails the run and its report" {
              use scratch = new Scratch()
              scratch.Write("s.yaml", "replicates: 2\nscenario: {labelled: 0}\nmethods: [ssvh, sp]") |> ignore
              ssvh scratch 1 "run s.yaml --out out" |> ignore
              ssvh scratch 1 "report out" |> ignore
              expectText (ssvh scratch 2 "validate s.yaml --set methods.0.sign=raw").Error [ "inside a list" ]
          }

          test "bad usage exits with 2, and inputs are never overwritten" {
              use scratch = new Scratch()
              scratch.Write("p.csv", "x\n0\n1\n0.5\n") |> ignore
              expectText (ssvh scratch 2 "vertices p.csv -k 2 --method spp --out fit").Error [ "did you mean 'sp'" ]
              expectText (ssvh scratch 2 "rnu").Error [ "did you mean 'run'" ]
              expectText (ssvh scratch 2 "run absent.yaml").Error [ "absent.yaml: no such file" ]
              expectText (ssvh scratch 2 "vertices p.csv -k 2 --out .").Error [ "not empty" ]
              ssvh scratch 0 "vertices p.csv -k 2 --method sp --out fit" |> ignore
              expectText (ssvh scratch 2 "vertices fit/weights.csv -k 2 --out fit").Error [ "is an input" ]
              expectText (ssvh scratch 2 "predict fit p.csv --out ./p.csv").Error [ "an input" ]
          }

          test "programs start only when allowed, and scripts for Slurm quote their words" {
              use scratch = new Scratch()

              scratch.Write("s.yaml", "name: $(x)\nscenario: {}\nmethods: [{method: command, run: [absent-program]}]")
              |> ignore

              expectText (ssvh scratch 2 "run s.yaml").Error [ "--allow-commands" ]
              let dry = ssvh scratch 0 "submit s.yaml --shards 4 --partition short --dry-run --allow-commands"
              expectText dry.Out [ "runs/$(x)' --allow-commands"; "--array=1-4"; "--partition=short"; "--dependency=afterany" ]
              Expect.isFalse (Directory.Exists(scratch.Path "runs")) "nothing was written"
          }

          test "the locale changes nothing, and the portable loops agree with the vector ones" {
              use scratch = new Scratch()

              let summary name environment =
                  let outcome =
                      finish (
                          start
                              scratch
                              environment
                              [ "run"; checkout "configs/quickstart.yaml"; "--set"; "replicates=4"; "--out"; name ]
                      )

                  outcome.Out, scratch.Read(name + "/summary.csv")

              let usual = summary "usual" []
              Expect.equal (summary "german" [ "LC_ALL", "de_DE.UTF-8" ]) usual "under a German locale"
              Expect.equal (fst (summary "portable" [ "DOTNET_EnableHWIntrinsic", "0" ])) (fst usual) "without hardware vectors"
          } ]
