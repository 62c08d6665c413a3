/// Stored studies grow by new draws, so the samplers must keep their streams.
module Ssvh.Properties.StreamTests

open Expecto
open Ssvh.Core.Files
open Ssvh.Experiments
open Ssvh.Properties.Support

/// The points' sum of squares, by NumPy, from what `ssvh simulate` of version 0.1.0 wrote with its scalar samplers.
let private released =
    [ "0.3333333333333333", 1875.9540812936773; "0.4", 2062.61355611581; "2.5", 1448.407550688418 ]

[<Tests>]
let tests =
    test "gamma and normal draws are those of the first release" {
        use scratch = new Scratch()

        for concentration, wanted in released do
            let study =
                Study.Parse($"scenario: {{n: 2051, concentration: {concentration}}}\nmethods: [sp]", Catalogue.Default)

            Studies.Simulate(study, [||], 1, scratch.Path "data") |> ignore
            let points = PointTable.Read(scratch.Path "data/points.csv").Points
            expectNear 1e-8 (points.FrobeniusNorm() ** 2.0) wanted concentration
    }
