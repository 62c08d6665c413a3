/// What the study commands add to the library's calls.
module Ssvh.Properties.StudyCommandTests

open System
open System.IO
open Expecto
open Ssvh.Properties.Support
open Ssvh.Properties.RunTool

let private study = "replicates: 2\nscenario: {n: 40}\nmethods: [sp]\n"

[<Tests>]
let tests =
    testList
        "study commands"
        [ test "several studies get a folder each, and only a run that succeeds leaves a start-up profile" {
              use scratch = new Scratch()
              scratch.Write("a.yaml", study) |> ignore
              scratch.Write("b.yaml", study + "exclude: [{k: 9}]") |> ignore

              let run files =
                  finish (start scratch [ "XDG_CACHE_HOME", scratch.Path "cache" ] ("run" :: "--out" :: "out" :: files))

              let cached () =
                  Directory.GetFiles(Directory.CreateDirectory(scratch.Path "cache/ssvh").FullName)
                  |> Array.map Path.GetFileName

              expectText (run [ "a.yaml"; "a.yaml" ]).Error [ "two studies are named 'a'" ]
              Expect.isEmpty (cached ()) "the cache after a refusal"

              let both = run [ "a.yaml"; "b.yaml" ]
              expectText both.Out [ "== a =="; "== b ==" ]
              expectText both.Error [ "warning: b.yaml:4: "; "results are in " + Path.Combine("out", "b") ]
              let compilesAsItStarts = Environment.ProcessorCount > 1 && not isNative
              Expect.equal (cached ()) (if compilesAsItStarts then [| "run.profile" |] else [||]) "the cache"
          }

          test "a shard prints no table, and says how to merge" {
              use scratch = new Scratch()
              scratch.Write("a.yaml", study) |> ignore
              let part = ssvh scratch 0 "run a.yaml --shard 2/2 --out out"
              Expect.equal part.Out "" "the output"
              expectText part.Error [ "ssvh report out"; "computed 1 replicate in" ]
          } ]
