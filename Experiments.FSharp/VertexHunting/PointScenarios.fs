module internal Ssvh.Experiments.PointScenarios

open System
open Ssvh.Core
open Ssvh.Core.Files
open Ssvh.Core.Sampling
open Ssvh.Core.VertexHunting

let private weightDesigns =
    [ "dirichlet", WeightDesign.Dirichlet
      "pure-points", WeightDesign.PurePoints
      "high-dimension", WeightDesign.HighDimension
      "disk", WeightDesign.Disk
      "logistic-normal", WeightDesign.LogisticNormal
      "shifted", WeightDesign.Shifted ]

let private noiseDesigns =
    [ "gaussian", NoiseDesign.Gaussian
      "student-t", NoiseDesign.StudentT
      "unequal", NoiseDesign.Unequal
      "anisotropic", NoiseDesign.Anisotropic ]

let private model (settings: Settings) =
    let n, k, weights = settings.Integer "n", settings.Integer "k", settings.Pick("weights", weightDesigns)

    let labelled =
        if settings.Has "labelled" then settings.Integer "labelled"
        elif settings.Has "label_ratio" then int (Math.Round(settings.Number "label_ratio" * float n))
        elif weights = WeightDesign.HighDimension then 4 * k
        else 30

    let range =
        match settings.Find "b_range" with
        | Some(Between(low, high)) -> struct (low, high)
        | _ -> invalidOp "b_range is a range"

    SimplexModel(
        Points = n,
        K = k,
        Dimension = settings.OptionalInteger "d",
        Labelled = labelled,
        Sigma = settings.Number "sigma",
        Weights = weights,
        Concentration = settings.Number "concentration",
        Noise = settings.Pick("noise", noiseDesigns),
        BRange = range,
        LabelNoise = settings.Number "label_noise"
    )

let simplex: Scenario =
    let keys =
        [ Parameter.Integer("n", 1000, 2, Limits.Rows, "points")
          Parameter.Integer("k", 3, 2, Limits.Classes, "vertices")
          Parameter.Optional("d", Whole(1, Limits.Columns), "dimensions; by default k")
          Parameter.Optional("labelled", Whole(0, Limits.Rows), "labelled points; by default 30, or 4k for high-dimension")
          Parameter.Optional("label_ratio", Real(0.0, 1.0), "labelled points as a share of n")
          Parameter.Number("sigma", 0.2, 0.0, 1e100, "noise level")
          Parameter.OneOf("weights", List.map fst weightDesigns, "how the barycentric weights are drawn")
          Parameter.Number("concentration", 1.0 / 3.0, 1e-3, 1e6, "parameter of the symmetric Dirichlet")
          Parameter.OneOf("noise", List.map fst noiseDesigns, "the noise's distribution")
          Parameter("b_range", Interval, Some(Between(0.9, 1.1)), "range of b's entries")
          Parameter.Number("label_noise", 0.0, 0.0, 1.0, "share of each label replaced by a random one") ]

    let check (settings: Settings) =
        [ if settings.Has "labelled" && settings.Has "label_ratio" then
              "give labelled or label_ratio, not both"
          yield! (model settings).Problems() ]

    Scenario.Define("simplex", "1", "the paper's simulated point clouds", keys, check, (fun s -> (model s).Draw), _.Cloud)

let private prepareReal (settings: Settings) =
    let read key =
        SharedData.once "points" [ settings.Text key ] (fun () -> PointTable.Read(settings.Text key))

    let points = if settings.Text "normalize" = "sum" then (read "points").NormalizeBySum() else read "points"
    let truth, reference = LabelTable.Read(settings.Text "truth"), read "vertices"
    let all, count = points.WithLabels truth, settings.Integer "labelled"

    let row name =
        match Seq.tryFindIndex ((=) name) reference.Ids with
        | Some index -> index
        | None -> raise (InputException($"has no vertex named '{name}'", reference.Path))

    let vertices = reference.X.SelectRows(ReadOnlySpan [| for name in truth.Classes -> row name |]).ToMatrix()
    InputException.ThrowUnless(count <= all.N, $"labelled is {count}, but the truth has only {all.N} rows")

    fun (random: RandomSource) ->
        let chosen = random.Choose(count, all.N)
        let rows = chosen |> Array.map (fun i -> all.LabelledRows[i])
        let cloud = PointCloud(all.X, rows, all.Pi.SelectRows(ReadOnlySpan chosen), null, truth.Classes)
        SimplexSample(cloud, vertices, [||], all.Labels, nan)

let private realPoints =
    let keys =
        [ Parameter.File("points", "the points file")
          Parameter.File("truth", "labels for the points that may be drawn")
          Parameter.File("vertices", "reference vertices, a row for each class")
          Parameter.Integer("labelled", 50, 2, Limits.Rows, "labels drawn in each replicate")
          Parameter.OneOf("normalize", [ "none"; "sum" ], "whether to divide each point by its sum") ]

    Scenario.Define(
        "points",
        "1",
        "real points with reference vertices; labels are redrawn",
        keys,
        (fun _ -> []),
        prepareReal,
        _.Cloud
    )

let all: Scenario list = [ simplex; realPoints ]
