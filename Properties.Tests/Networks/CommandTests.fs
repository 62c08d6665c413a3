/// `ssvh network`, run as a process.
module Ssvh.Properties.NetworkCommandTests

open System.IO
open Expecto
open Ssvh.Properties.Support
open Ssvh.Properties.RunTool

[<Tests>]
let tests =
    testList
        "ssvh network"
        [ test "a network, from simulate to its flags and predictions" {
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
          } ]
