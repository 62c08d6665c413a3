// A scenario of one's own: the paper's cloud, with some points thrown far away.
// Run scripts/pack, then: dotnet fsi examples/outliers.fsx
#r "nuget: Ssvh.Experiments, 0.1.0"

open Ssvh.Core.Sampling
open Ssvh.Core.VertexHunting
open Ssvh.Experiments

let withOutliers (settings: Settings) (random: RandomSource) : SimplexSample =
    let clean = SimplexModel(Sigma = 0.1).Draw random
    let points = clean.Cloud.Points.Clone()

    for row in points.RowCount - settings.Integer "outliers" .. points.RowCount - 1 do
        points.SetRow(row, Array.init points.ColumnCount (fun _ -> 5.0 * random.NextNormal()))

    SimplexSample(PointCloud(points, clean.Cloud.Labels), clean.Vertices, clean.B, clean.Weights, clean.Sigma)

let scenario =
    let keys = [ Parameter.Integer("outliers", 0, 0, 900, "points replaced by noise") ]
    Scenario.Create<SimplexSample, PointCloud>("contaminated", "1", keys, withOutliers, _.Cloud)

let yaml =
    """
replicates: 50
scenario: {kind: contaminated}
sweep: {outliers: [0, 5, 50]}
methods: [auto, ssvh-refined, sp]
"""

let result = Studies.Run(Study.Parse(yaml, Catalogue.Default.With scenario), RunOptions())
printfn "%s" result.Text
exit (if result.Rows |> Seq.exists (fun row -> row.Failed > 0) then 1 else 0)
