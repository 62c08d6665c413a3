/// The scenarios of points: the simulated one, and those that redraw the labels of real points.
module internal Ssvh.Experiments.PointScenarios

open System
open MathNet.Numerics.LinearAlgebra
open Ssvh.Core
open Ssvh.Core.Files
open Ssvh.Core.Numerics
open Ssvh.Core.Sampling
open Ssvh.Core.VertexHunting

/// The points, labelled wherever the truth is known, and the reference vertices: a row for each class, or none.
type private Measurements = { Cloud: PointCloud; Vertices: Matrix<float> }

let private referenceVertices (path: string) (classes: string seq) (dimensions: int) =
    let reference = SharedData.once "vertices" [ path ] (fun () -> PointTable.Read path)

    if reference.X.Columns <> dimensions then
        raise (InputException($"has {reference.X.Columns} coordinates; the points have {dimensions}", path))

    let row name =
        match Seq.tryFindIndex ((=) name) reference.Ids with
        | Some index -> index
        | None -> raise (InputException($"has no vertex named '{name}'", path))

    reference.X.SelectRows(ReadOnlySpan [| for name in classes -> row name |])

let private read (settings: Settings) : Measurements =
    let table = TableKeys.once "points" settings "points" (fun path options -> PointTable.Read(path, options))
    let points = if settings.Text "normalize" = "sum" then table.NormalizeBySum() else table
    let truth = LabelTable.Read(settings.Text "truth", TableKeys.options settings)
    let cloud = points.WithLabels truth

    if cloud.HasPartialLabels then
        raise (InputException("has blank shares or ranges; the truth must give every share", settings.Text "truth"))

    let vertices =
        if settings.Has "vertices" then
            referenceVertices (settings.Text "vertices") truth.Classes cloud.X.Columns
        else
            Dense(0, cloud.X.Columns)

    { Cloud = cloud; Vertices = vertices.ToMatrix() }

let private sampleOf (measured: Measurements) (cloud: PointCloud) =
    SimplexSample(cloud, measured.Vertices, [||], measured.Cloud.Labels, nan, Measured = measured.Cloud)

let private fromFiles name help (keys: Parameter list) (prepare: Settings -> Measurements -> RandomSource -> PointCloud) =
    let allKeys =
        [ Parameter.File("points", "the points file")
          Parameter.File("truth", "labels for the points that may be drawn")
          yield! keys
          Parameter.OneOf("normalize", [ "none"; "sum" ], "whether to divide each point by its sum")
          yield! LabelKeys.all
          yield! TableKeys.all ]

    let prepareSamples settings =
        let measured = read settings
        LabelKeys.coarsen settings (prepare settings measured >> sampleOf measured)

    Scenario.Define(name, "1", help, allKeys, (fun _ -> []), prepareSamples, _.Cloud)

let private realPoints =
    let keys =
        [ Parameter.File("vertices", "reference vertices, a row for each class")
          Parameter.Integer("labelled", 50, 2, Limits.Rows, "labels drawn in each replicate") ]

    fromFiles "points" "real points with reference vertices; labels are redrawn" keys (fun settings measured ->
        let all = measured.Cloud
        let count = settings.Integer "labelled"
        InputException.ThrowUnless(count <= all.N, $"labelled is {count}, but the truth has only {all.N} rows")

        fun random ->
            let chosen = random.Choose(count, all.N)
            let rows = chosen |> Array.map (fun i -> all.LabelledRows[i])
            PointCloud(all.X, rows, all.Pi.SelectRows(ReadOnlySpan chosen), null, all.ClassNames))

let private mixtures =
    let keys =
        [ Parameter.Optional("vertices", OptionalPath, "the pure materials, if they were measured: a row for each class")
          Parameter.Optional("labelled", Whole(2, Limits.Rows), "labels in each replicate; by default 2k")
          Parameter.Boolean("label_pure", false, "whether samples of one class are always among them") ]

    fromFiles
        "mixtures"
        "samples of measured composition; labels that span the classes are redrawn"
        keys
        (fun settings measured ->
            let count = if settings.Has "labelled" then settings.Integer "labelled" else 2 * measured.Cloud.K
            MeasuredMixtures(measured.Cloud, count, settings.Boolean "label_pure").Draw)

let simplex: Scenario = SimplexScenario.scenario

let all: Scenario list = [ simplex; realPoints; mixtures ]
