/// A study's folder, as runs and submissions open it.
module internal Ssvh.Experiments.StudyFolder

open Ssvh.Core.Files

let mostShards: int = 100_000

/// The files and folders that a study reads, as it writes them and in full.
let inputs (plan: Plan) : (string * string) list =
    let settings = Seq.append (Seq.map _.Settings plan.Cells) (plan.Methods |> Seq.map _.Options)

    [ for _, value in Seq.collect (fun (each: Settings) -> each.Changed) settings do
          match value with
          | Input(written, path) -> written, path
          | _ -> () ]
    |> List.distinct

/// Refuses a folder that is not the study's to write in, without touching it.
let check (plan: Plan) (folder: string) : OutputFolder =
    let output = StudyReport.folder folder (plan.SourcePath :: List.map snd (inputs plan))
    Manifest.checkVersion folder
    output

/// Checks the folder and records the design in it.
let claim (plan: Plan) (design: Design) (folder: string) (shards: int) : OutputFolder =
    let output = check plan folder
    output.Claim()
    Manifest.write folder plan design shards
    output

/// The plan's design. A study that began under the earlier precision rule keeps it for as long as it is unchanged.
let design (plan: Plan) (folder: string option) : Design =
    let planned = Design.Of plan

    let series (design: Design) =
        set [ for cell in design.Cells -> cell.Key ],
        set [ for m in design.Methods -> m.Key ],
        set [ for m in design.Metrics -> m.Key ]

    match folder with
    | Some path when plan.Replicates.IsUntilPrecise && Manifest.exists path ->
        let stored = (Manifest.read path).Design
        let unchanged = stored.Replicates = planned.Replicates && series stored = series planned
        { planned with CautiousStop = stored.CautiousStop || not unchanged }
    | _ -> planned

/// The shards that have a replicate left to compute, in order.
let unfinishedShards (results: Results) (shards: int) (retryFailed: bool) : int list =
    let design = results.Design
    let counts = Array.init design.Cells.Length (fun cell -> (Stopping.need results cell).Count)

    let hasWork shard cell =
        let first, last = Stopping.share design (shard, shards) cell counts[cell]
        let failed (series: Series) = series.Count(Status.Failed, first, last) + series.Count(Status.TimedOut, first, last) > 0

        not (results.Complete(cell, first, last))
        || (retryFailed && Array.exists (Array.exists failed) (results.Cell cell))

    [ 1..shards ]
    |> List.filter (fun shard -> Seq.exists (hasWork shard) (seq { 0 .. counts.Length - 1 }))

/// Numbers in order, with runs shortened: "1-3,7".
let spans (numbers: int list) : string =
    numbers
    |> List.indexed
    |> List.groupBy (fun (index, number) -> number - index)
    |> List.map (fun (_, run) ->
        let first = snd run.Head
        if run.Length = 1 then string first else string first + "-" + string (first + run.Length - 1))
    |> String.concat ","
