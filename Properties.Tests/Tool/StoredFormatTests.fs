/// What users stored with format 1 must open in every later version.
module Ssvh.Properties.StoredFormatTests

open System.IO
open Expecto
open Ssvh.Core.Files
open Ssvh.Properties.Support
open Ssvh.Properties.RunTool

let private copyFixtures () =
    let scratch, root = new Scratch(), checkout "Properties.Tests/Fixtures/format-1"

    for file in Directory.GetFiles(root, "*", SearchOption.AllDirectories) do
        let target = scratch.Path(Path.GetRelativePath(root, file))
        Directory.CreateDirectory(Path.GetDirectoryName target) |> ignore
        File.Copy(file, target)

    scratch

/// The same table, to within the rounding that processors differ by.
let private expectTable (actual: string) (expected: string) =
    let cells (text: string) = text.Split([| ','; '\n' |])
    Expect.equal (cells actual).Length (cells expected).Length "cells"

    for found, wanted in Array.zip (cells actual) (cells expected) do
        match NumberText.Parse(System.ReadOnlySpan(System.Text.Encoding.UTF8.GetBytes wanted)) with
        | true, value, _ -> expectNear 1e-8 (float found) value "a number"
        | _ -> Expect.equal found wanted "a name"

[<Tests>]
let tests =
    testList
        "format 1"
        [ test "a stored study gives its summary, and its draws are still the same" {
              use scratch = copyFixtures ()
              ssvh scratch 0 "report study" |> ignore
              expectTable (scratch.Read "study/summary.csv") (scratch.Read "summary.csv")
              expectText (ssvh scratch 0 "run study.yaml --out study").Error [ "computed 0 replicates" ]
              ssvh scratch 0 "run study.yaml --out fresh" |> ignore
              expectTable (scratch.Read "fresh/summary.csv") (scratch.Read "summary.csv")
          }

          for kind, input in [ "vertices", "new-points.csv"; "network", "new-edges.csv"; "topics", "new-documents.txt" ] do
              test $"a saved fit of {kind} predicts as it did" {
                  use scratch = copyFixtures ()
                  ssvh scratch 0 $"predict {kind} {input} --out now.csv" |> ignore
                  expectTable (scratch.Read "now.csv") (scratch.Read $"{kind}-predicted.csv")
              }

          test "a newer format is refused, and left as it is" {
              use scratch = copyFixtures ()

              for file in [ "study/manifest.json"; "topics/fit.json" ] do
                  scratch.Write(file, (scratch.Read file).Replace("\"format_version\": 1", "\"format_version\": 99"))
                  |> ignore

              for command in [ "report study"; "run study.yaml --out study"; "predict topics new-documents.txt --out now.csv" ] do
                  expectText (ssvh scratch 2 command).Error [ "format_version 99"; "upgrade" ]

              expectText (scratch.Read "study/manifest.json") [ "\"format_version\": 99" ]
          } ]
