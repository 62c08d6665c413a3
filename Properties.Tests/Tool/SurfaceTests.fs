/// Nothing that a release offered goes away, and nothing new is offered unnoticed.
module Ssvh.Properties.SurfaceTests

open System
open System.IO
open Expecto
open Ssvh.Experiments
open Ssvh.Properties.Support
open Ssvh.Properties.RunTool

let private listed (name: string) = checkout ("Properties.Tests/Fixtures/surface/" + name)

let private help (arguments: string list) =
    use scratch = new Scratch()
    (finish (start scratch [] arguments)).Out

[<Tests>]
let tests =
    testList
        "the public surface"
        [ for name, find in
              [ "library", Surface.library; "flags", (fun () -> Surface.flags help); "catalogue", Surface.catalogue ] do
              test $"keeps its released {name}, and lists what is new" {
                  let current, shipped = set (find ()), set (File.ReadLines(listed $"{name}.shipped.txt"))
                  let gone = String.concat "\n" (shipped - current)
                  Expect.equal gone "" "released, so it must stay"

                  if Environment.GetEnvironmentVariable "SSVH_LIST_SURFACE" = "1" then
                      File.WriteAllLines(listed $"{name}.unshipped.txt", current - shipped)

                  let added = File.ReadLines(listed $"{name}.unshipped.txt")
                  Expect.sequenceEqual (current - shipped) added "new; if it is meant, list it with scripts/refresh"
              }

          test "a study with every released key still loads" {
              for name in [ "counted"; "precise" ] do
                  Expect.equal (Study.Load(listed $"{name}.yaml")).Name name "the study's name"
          } ]
