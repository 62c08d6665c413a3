/// `ssvh vertices`, run as a process.
module Ssvh.Properties.PointCommandTests

open Expecto
open Ssvh.Core.Files
open Ssvh.Core.VertexHunting
open Ssvh.Properties.Support
open Ssvh.Properties.RunTool

[<Tests>]
let tests =
    testList
        "ssvh vertices"
        [ test "Algorithm 1 finds Samson's spectra within 2 degrees" {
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
