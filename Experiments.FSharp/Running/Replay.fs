/// One replicate on its own: its errors in full, its data and its picture.
module internal Ssvh.Experiments.Replay

open System
open System.Globalization
open System.Threading
open Ssvh.Core
open Ssvh.Core.Files
open Ssvh.Core.VertexHunting

let private dataFolder (path: string) =
    let files =
        [| "points.csv"
           "labels.csv"
           "edges.csv"
           "counts.txt"
           "vocab.txt"
           "seeds.csv"
           "truth.csv"
           "true-*.csv"
           "figure-*.svg" |]

    OutputFolder(path, "data", files, [])

let private export (folder: OutputFolder) (title: string) (sample: obj) (fits: (string * obj) list) =
    let figure svg = AtomicFile.WriteText(folder.Output "figure-simplex.svg", svg)

    let fitsOf () : (string * 'Fit) list =
        [ for label, fit in fits do
              match fit with
              | :? 'Fit as typed -> label, typed
              | _ -> () ]

    match sample with
    | :? SimplexSample as points ->
        PointFiles.write folder points
        figure (PointFiles.figure title points (fitsOf ()))
    | :? NetworkSample as network ->
        NetworkFiles.write folder network
        Option.iter figure (NetworkFiles.figure title network (fitsOf ()))
    | :? TopicSample as topics -> TopicFiles.write folder topics
    | _ -> raise (InputException "only the built-in scenarios can be written as files")

    folder.RemoveStale()

/// The first cell that has every KEY=VALUE; numbers match by value.
let private findCell (design: Design) (wanted: string seq) =
    let canonical (text: string) =
        match Double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture) with
        | true, x -> (Number x).Show
        | _ -> text.Replace(" ", "")

    let tidy (place: string) = place.Split('=', 2) |> Array.map canonical

    let matches cell =
        wanted
        |> Seq.forall (fun place -> design.Place cell |> List.exists (fun own -> tidy own = tidy place))

    match Seq.tryFind matches (seq { 0 .. design.Cells.Length - 1 }) with
    | Some cell -> cell
    | None ->
        let cells = [| for cell in 0 .. design.Cells.Length - 1 -> String.concat " " (design.Place cell) |]
        raise (InputException("no cell has " + String.concat " and " wanted + "; the cells are " + Wording.Some cells))

let private title (design: Design) cell replicate =
    String.concat ", " (design.Name :: design.Place cell @ [ "replicate " + string replicate ])

/// Writes one draw of a study as files, and says which it was.
let simulate (study: Study) (cell: string seq) (replicate: int) (path: string) : string =
    let folder, plan = dataFolder path, { study.Plan with Methods = [||] }
    let design = Design.Of plan
    let index = findCell design cell
    use trial = new Trial(plan, false, CancellationToken.None)
    export folder (title design index replicate) (trial.Draw(index, replicate - 1)) []
    title design index replicate

type Request =
    {
        Folder: string
        Cell: string seq
        /// From 1.
        Replicate: int
        /// None means all.
        Methods: string seq
        Export: string | null
        AllowCommands: bool
    }

let private score (plan: Plan) (sample: obj) (attempt: Attempt) =
    match attempt with
    | RanOutOfTime -> false, [ "the time limit ran out" ]
    | Threw error -> false, List.ofArray (error.ToString().Split '\n')
    | Fitted(fit, seconds) ->
        let value (metric: MetricParts) =
            Trial.Measure(metric, sample, fit, seconds) |> ValueOption.fold (fun _ x -> (Number x).Show) "n/a"

        try
            let warnings = Trial.Notes("", fit).Split('\n', StringSplitOptions.RemoveEmptyEntries)

            true,
            [ for metric in plan.Metrics -> metric.Name + " = " + value metric ]
            @ [ for warning in warnings -> "warning: " + warning ]
        with error ->
            false, List.ofArray (error.ToString().Split '\n')

/// Reruns a stored study's replicate, printing each line. True if nothing failed.
let run (request: Request) (print: Action<string>) (cancellation: CancellationToken) : bool =
    let stored = Manifest.read request.Folder

    let manifest = IO.Path.Combine(request.Folder, "manifest.json")
    let study = Study.Check(stored.Study, manifest, stored.StudyFolder, Catalogue.Default, request.AllowCommands)
    let labels = [ for choice in study.Plan.Methods -> choice.Label ]
    let chosen = if Seq.isEmpty request.Methods then labels else List.ofSeq request.Methods

    for label in List.except labels chosen do
        raise (InputException("the study has no method " + Wording.Quote label + "; " + Checker.Suggest(label, labels)))

    let plan =
        { study.Plan with
            Methods = study.Plan.Methods |> Array.filter (fun choice -> List.contains choice.Label chosen) }

    let design, folder =
        { Design.Of plan with Name = stored.Design.Name }, Option.ofObj request.Export |> Option.map dataFolder

    let cell, replicate = findCell design request.Cell, request.Replicate - 1

    InputException.ThrowUnless(
        replicate < plan.Replicates.Most,
        "the study has only " + string plan.Replicates.Most + " replicates"
    )

    print.Invoke(title design cell request.Replicate)

    if
        design.Cells[cell].Key <> stored.Design.Cells[cell].Key
        || not (Array.isEmpty (Array.except stored.Design.Methods design.Methods))
    then
        print.Invoke "an input file or a method's version has changed since the run, so the results may differ"

    use trial = new Trial(plan, request.AllowCommands, cancellation)
    trial.Prepare cell

    let drawn =
        try
            Ok(trial.Draw(cell, replicate))
        with error ->
            Error error

    match drawn with
    | Error error ->
        Array.iter print.Invoke (("the draw failed: " + error.ToString()).Split '\n')
        false
    | Ok sample ->
        let attempts =
            plan.Methods
            |> Array.mapi (fun method choice -> choice.Label, trial.Fit(cell, replicate, method, sample))

        let fits =
            [ for label, attempt in attempts do
                  match attempt with
                  | Fitted(fit, _) -> label, fit
                  | _ -> () ]

        folder
        |> Option.iter (fun folder -> export folder (title design cell request.Replicate) sample fits)

        (true, attempts)
        ||> Array.fold (fun allWell (label, attempt) ->
            let well, lines = score plan sample attempt
            List.iter print.Invoke (label + (if well then ":" else " failed:") :: List.map ((+) "  ") lines)
            allWell && well)
