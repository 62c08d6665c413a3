namespace Ssvh.Experiments

open System.IO
open Ssvh.Core

/// Runs studies and reports on stored ones.
[<AbstractClass; Sealed>]
type Studies =
    static member private ReplayCommand(folder: string, design: Design, remark: Remark, commands: bool) : string =
        [ yield! [ "ssvh"; "replay"; folder ]
          for place in design.Place remark.Cell do
              yield! [ "--cell"; place ]
          yield! [ "--replicate"; string (remark.Replicate + 1); "--method"; design.Methods[remark.Method].Label ]
          if commands then
              "--allow-commands" ]
        |> List.map Escape.shell
        |> String.concat " "

    static member private Remarks(folder: string option, summary: Summary, commands: bool) : string list =
        [ for remark in summary.Remarks |> List.sortBy (fun remark -> not remark.IsFailure) |> List.truncate 20 do
              StudyTables.remark summary.Design remark

              if remark.IsFailure && folder.IsSome then
                  "to see one in full: " + Studies.ReplayCommand(folder.Value, summary.Design, remark, commands) ]

    /// Checks a study's folder and records the design in it.
    static member internal Open(study: Study, design: Design, folder: string, shards: int) : Files.OutputFolder =
        let settings = study.Plan.Cells |> Seq.collect _.Settings.Changed

        let inputs =
            [ for _, value in settings do
                  match value with
                  | Input(_, path) -> path
                  | _ -> () ]

        let output = StudyReport.folder folder (List.distinct inputs)
        Manifest.checkVersion folder
        output.Claim()
        Manifest.write folder study.Plan design shards
        output

    /// Computes what the study's folder lacks, then writes its summaries, tables and figures there.
    /// <exception cref="Ssvh.Core.InputException">The folder or an input file cannot be used.</exception>
    /// <exception cref="System.OperationCanceledException">The run was cancelled; the same call resumes it.</exception>
    static member Run(study: Study, options: RunOptions) : StudyResult =
        let plan, folder, shards = study.Plan, Option.ofObj options.Folder, snd options.Shard
        let results = Results(Design.Of plan)
        use log = new Store.Log(defaultArg folder "")
        use runner = new Runner(plan, results, options, (if folder.IsSome then log.Append else ignore))
        let output = folder |> Option.map (fun path -> Studies.Open(study, results.Design, path, shards))
        let found = folder |> Option.fold (fun _ path -> Store.load path results) []
        let computed = runner.Run()
        let summary = Summaries.summarise results

        // A shard leaves the derived files to the merge.
        if summary.Complete && shards = 1 then
            output |> Option.iter (fun output -> StudyReport.write output summary results [])

        StudyResult(summary, computed, found @ Studies.Remarks(folder, summary, Plan.NamesCode plan.Source))

    /// Writes the summaries, tables and figures of a stored study again, from all its shards, without computing.
    /// <exception cref="Ssvh.Core.InputException">The folder is not a study's, or a newer version wrote it.</exception>
    static member Report(folder: string) : StudyResult =
        if not (File.Exists(Path.Combine(folder, "manifest.json"))) then
            raise (InputException("has no manifest.json, so it is not a folder that ssvh run wrote", folder))

        let stored = Manifest.read folder
        let results = Results stored.Design
        let found = Store.load folder results
        let summary = Summaries.summarise results

        let lacks shard cell =
            let first, last = Stopping.share stored.Design (shard, stored.Shards) cell summary.Needs[cell].Count
            not (results.Complete(cell, first, last))

        let missing =
            [ for shard in 1 .. stored.Shards do
                  if Seq.exists (lacks shard) (seq { 0 .. summary.Needs.Length - 1 }) then
                      shard ]

        let gaps =
            [ if not summary.Complete && stored.Shards = 1 then
                  "the study is unfinished, so these results are partial; the same ssvh run resumes it"
              elif not summary.Complete then
                  let names = [ for shard in missing -> string shard + "/" + string stored.Shards ]
                  "these results are partial; missing or unfinished shards: " + String.concat ", " names ]

        // A copy of the folder may have lost its hidden mark; the manifest vouches for it.
        File.AppendAllText(Path.Combine(folder, ".ssvh-study"), "")
        StudyReport.write (StudyReport.folder folder []) summary results gaps
        let commands = Plan.NamesCode stored.Study
        StudyResult(summary, 0L, found @ Studies.Remarks(Some folder, summary, commands) @ gaps)
