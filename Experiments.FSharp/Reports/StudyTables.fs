/// A summary as tables for people.
module internal Ssvh.Experiments.StudyTables

open Ssvh.Core

let private header (design: Design) (panel: Panel) =
    match design.SweptKeys with
    | [] -> [ "method"; design.Metrics[panel.Metric].Name ]
    | key :: _ -> key :: List.map fst panel.Columns

let private ranOut (entry: Entry) = entry.TimedOut > entry.Sample.Count
let private imprecise (summary: Summary) cell = summary.Needs[cell] = Stopping.Finished(summary.Needs[cell].Count, false)

let private cellText (summary: Summary) (entry: Entry) =
    let report = summary.Design.Report
    let value, error = entry.Sample.Of report.Statistic
    let errors = entry.Failed - entry.TimedOut

    [ if ranOut entry then
          "time limit"
      elif entry.Sample.Count = 0 then
          "n/a"
      elif report.ShowMad then
          Digits.toError error value + " (" + Digits.toError error entry.Sample.Mad + ")"
      else
          Digits.withError value error
      if entry.TimedOut > 0 && not (ranOut entry) then
          "[" + string entry.TimedOut + " timed out]"
      if errors > 0 then
          "[" + string errors + " failed]"
      if imprecise summary entry.Cell then
          "†" ]
    |> String.concat " "

let private isBest (summary: Summary) (entry: Entry) =
    let score (other: Entry) = fst (other.Sample.Of summary.Design.Report.Statistic)
    let counts (other: Entry) = other.Sample.Count > 0 && not (ranOut other)

    let rivals =
        [ for metrics in summary.Entries[entry.Cell] do
              if counts metrics[entry.Metric] then
                  score metrics[entry.Metric] ]

    match summary.Design.Metrics[entry.Metric].Direction with
    | _ when rivals.Length < 2 || not (counts entry) -> false
    | LowerIsBetter -> score entry = List.min rivals
    | HigherIsBetter -> score entry = List.max rivals
    | Neither -> false

/// `best` says how the format shows the best value, such as "in bold".
let main (best: string) (summary: Summary) (panel: Panel) : TextTable =
    let design = summary.Design
    let counts = [ for _, cell in panel.Columns -> summary.Needs[cell].Count ]

    let replicates =
        (if List.min counts < List.max counts then string (List.min counts) + " to " else "")
        + Wording.Count(int64 (List.max counts), "replicate")

    let measured method =
        Tables.plain design.Methods[method].Label
        :: [ for entry in Panels.entries summary panel method -> { Text = cellText summary entry; Bold = isBest summary entry } ]

    let published (row: Published) =
        let figure (at, _) =
            row.Values |> List.tryFind (fst >> (=) at) |> Option.fold (fun _ (_, x) -> (Number x).Show) ""

        List.map Tables.plain (row.Label :: List.map figure panel.Columns)

    let rows = List.map measured (Panels.methods summary panel) @ List.map published panel.Published

    { Caption =
        String.concat
            ""
            [ Panels.title design panel + ": " + design.Report.Statistic.Name
              (if design.Report.ShowMad then " (median absolute deviation)" else " (Monte Carlo standard error)")
              + " of "
              + replicates
              if List.exists (List.exists _.Bold) rows then
                  "; the best " + best
              if panel.Columns |> List.exists (snd >> imprecise summary) then
                  "; † missed the precision target" ]
      Header = header design panel
      Rows = rows
      Numeric = true }

let paired (summary: Summary) (panel: Panel) : TextTable option =
    let design = summary.Design

    let text (entry: Entry) =
        match entry.Paired with
        | Some pair ->
            let show = Digits.toError pair.Se

            show pair.Difference
            + " ["
            + show (pair.Difference - pair.Margin)
            + ", "
            + show (pair.Difference + pair.Margin)
            + "]"
        | None -> "n/a"

    let rows =
        [ for method in Panels.methods summary panel do
              let entries = Panels.entries summary panel method

              if entries |> List.exists _.Paired.IsSome then
                  design.Methods[method].Label :: List.map text entries ]

    let caption =
        Panels.title design panel
        + ": mean paired difference from "
        + design.Methods[summary.Baseline].Label
        + " [95% interval]"

    if rows.IsEmpty then None else Some(Tables.numbers caption (header design panel) rows)

let slopes (summary: Summary) (panel: Panel) : TextTable option =
    let design = summary.Design

    match Panels.slopes summary panel with
    | [] -> None
    | fits ->
        let caption =
            Panels.title design panel
            + ": slope of log "
            + design.Report.Statistic.Name
            + " on log "
            + design.SweptKeys.Head

        let rows = [ for method, slope, error in fits -> [ design.Methods[method].Label; Digits.withError slope error ] ]
        Some(Tables.numbers (caption + " (standard error)") [ "method"; "slope" ] rows)

let remark (design: Design) (remark: Remark) : string =
    design.Methods[remark.Method].Label
    + (if remark.IsFailure then " failed in " else " warned in ")
    + Wording.Count(int64 remark.Times, "replicate")
    + ": "
    + remark.Message.Split('\n')[0]
