/// The `ssvh` tool, run as a process.
module Ssvh.Properties.CommandTests

open System.IO
open Expecto
open Ssvh.Core.Files
open Ssvh.Core.VertexHunting
open Ssvh.Properties.Support
open Ssvh.Properties.RunTool

let private points (scratch: Scratch) name = PointTable.Read(scratch.Path name).Points

/// Each id's largest column.
let private largest (scratch: Scratch) name =
    let struct (ids, _, shares) = NamedRows.Read(scratch.Path name)
    Map(Array.zip ids (shares.RowArgMax()))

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
              expectText (ssvh scratch 0 "vertices data/points.csv --labels data/labels.csv --out fit").Out [ "reason" ]
              expectSame 0.03 (points scratch "fit/vertices.csv") (points scratch "data/true-vertices.csv") "V"
              expectSame 1.0 (points scratch "fit/weights.csv") (points scratch "data/true-weights.csv") "W"
              ssvh scratch 0 "predict fit data/points.csv --out new.csv" |> ignore
              Expect.equal (scratch.Read "new.csv") (scratch.Read "fit/weights.csv") "predictions"

              Expect.isTrue (File.Exists(scratch.Path "fit/intervals.csv")) "intervals"

              ssvh scratch 0 "vertices data/points.csv -k 3 --method mvt --option softness=0.01 --out fit"
              |> ignore

              Expect.isFalse (File.Exists(scratch.Path "fit/intervals.csv")) "the earlier fit's intervals are gone"
          }

          test "a network, from simulate to its flags and predictions" {
              use scratch = new Scratch()

              scratch.Write("s.yaml", "scenario: {kind: dcmm, n: 300, k: 2, pure_share: 1, labels: hard}\nmethods: [auto]")
              |> ignore

              ssvh scratch 0 "simulate s.yaml --out data" |> ignore
              File.AppendAllText(scratch.Path "data/edges.csv", "<b>,=far\n")
              File.AppendAllText(scratch.Path "data/labels.csv", "ghost,1,0\n")
              expectText (ssvh scratch 0 "network data/edges.csv --labels data/labels.csv --out fit").Error [ "'ghost'" ]

              Expect.equal
                  (scratch.Read "fit/uninformed.csv")
                  "id,reason\n<b>,cut off from all labels\n'=far,cut off from all labels\n"
                  "flags"

              let truth, found = largest scratch "data/truth.csv", largest scratch "fit/memberships.csv"
              Expect.equal (Map.filter (fun id _ -> truth.ContainsKey id) found) truth "classes"

              let peers = truth |> Map.filter (fun _ k -> k = 1) |> Map.keys |> Seq.take 9

              scratch.Write("new.csv", "source,target\n" + String.concat "" [ for peer in peers -> $"fresh,{peer}\n" ])
              |> ignore

              ssvh scratch 0 "predict fit new.csv --out placed.csv" |> ignore
              Expect.equal (largest scratch "placed.csv") (Map [ "fresh", 1 ]) "the new node"
          }

          test "a corpus, from simulate to its topics and predictions" {
              use scratch = new Scratch()

              scratch.Write("s.yaml", "scenario: {kind: plsi, documents: 300, words: 200, keywords: 3}\nmethods: [auto]")
              |> ignore

              ssvh scratch 0 "simulate s.yaml --out data" |> ignore

              expectText
                  (ssvh scratch 0 "topics data/counts.txt --vocab data/vocab.txt --seeds data/seeds.csv --out fit").Out
                  [ "top words" ]

              let truth, found = largest scratch "data/true-weights.csv", largest scratch "fit/documents.csv"

              Expect.isGreaterThan
                  (truth |> Map.filter (fun id k -> found[id] = k)).Count
                  275
                  "documents whose largest topic is found"

              ssvh scratch 0 "predict fit data/counts.txt --vocab data/vocab.txt --out again.csv" |> ignore
              expectSame 1e-6 (points scratch "again.csv") (points scratch "fit/documents.csv") "predictions"
          }

          test "a toy corpus without seeds gets distinct topics, and a warning" {
              use scratch = new Scratch()

              scratch.Write("toy.txt", "bank money loan\nmatch goal team\nmoney loan bank\ngoal team match\n")
              |> ignore

              expectText (ssvh scratch 0 "topics toy.txt -k 2 --out fit").Error [ "may be noise" ]
              let shares = points scratch "fit/documents.csv"
              Expect.isGreaterThan (abs (shares[0, 0] - shares[1, 0])) 0.8 "the gap between unlike documents"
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
          }

          test "Algorithm 1 finds Samson's spectra within 2 degrees" {
              use scratch = new Scratch()
              let data name = publicData ("samson/" + name)

              let arguments =
                  [ "vertices"
                    data "points.csv"
                    "--labels"
                    data "labels.csv"
                    "--method"
                    "ssvh"
                    "--normalize"
                    "sum"
                    "--out"
                    "fit" ]

              Expect.equal (finish (start scratch [] arguments)).Code 0 "the exit code"

              Expect.isLessThan
                  (Losses.MeanAngle(points scratch "fit/vertices.csv", PointTable.Read(data "vertices.csv").Points))
                  2.0
                  "degrees"
          } ]
