/// A summary as tables for people.
module internal Ssvh.Experiments.StudyTables

open System
open Ssvh.Core

let private header (naming: Naming) (design: Design) (panel: Panel) (single: string) =
    if design.SweptKeys.IsEmpty then
        [ "method"; single ]
    else
        Names.columnKeys naming design panel :: List.map Names.column panel.Columns

let private title (naming: Naming) (design: Design) (panel: Panel) =
    let text = Names.title naming design panel
    if naming.IsReadable then Names.capitalised text else text

let private isHeavy (figure: Measured) = figure.Has HeavyTail
let private marked (figure: Measured) (text: string) = if isHeavy figure then text + " ‡" else text

/// A caption's explanations of what the figures cannot promise.
let private cautions (figures: Measured list) =
    let any caution = figures |> List.exists (fun figure -> figure.Has caution)

    [ if any HeavyTail then
          "‡ skewed or ruled by a few draws, so its error may be too small"
      if any TimeLimit then
          "time-outs count at their limit, which gives a bound"
      if any FewReplicates then
          "too few replicates to vouch for 95% intervals" ]

let private replicates (summary: Summary) (panel: Panel) =
    let counts = [ for column in panel.Columns -> summary.Needs[column.Cell].Count ]
    let most = Wording.Count(int64 (List.max counts), "replicate")
    if List.min counts < List.max counts then string (List.min counts) + " to " + most else most

/// What a cell says after its figure.
let private annotations (summary: Summary) (entry: Entry) =
    let errors = entry.Failed - entry.TimedOut

    [ if entry.TimedOut > 0 && entry.TimedOut <= entry.Finished then
          "[" + string entry.TimedOut + " timed out]"
      if errors > 0 then
          "[" + string errors + " failed]"
      if summary.Needs[entry.Cell].MissedTarget then
          "†" ]

/// Whether the entry has a figure to show. A loss on the few draws that beat a time limit would flatter its method.
let hasFigure (entry: Entry) : bool =
    entry.Sample.Moments.Count > 0 && (entry.TimedOut <= entry.Finished || entry.Mean.Has TimeLimit)

let private mainCell (summary: Summary) (entry: Entry) =
    let report = summary.Design.Report
    let figure = entry.Of report.Statistic
    let mostlyTimedOut = entry.TimedOut > entry.Finished

    let text =
        match hasFigure entry, figure.Has TimeLimit with
        | false, _ -> if mostlyTimedOut then "time limit" else "n/a"
        | true, true -> "≥ " + Digits.significant 3 figure.Value + (if mostlyTimedOut then " [time limit]" else "")
        | true, false ->
            Digits.withSpread figure.Value figure.Se (if report.ShowMad then entry.Sample.Mad else figure.Se)
            |> marked figure

    { Text = String.concat " " (text :: annotations summary entry); Bold = entry.IsBest }

let private missedTarget (summary: Summary) (panel: Panel) =
    [ if panel.Columns |> List.exists (fun column -> summary.Needs[column.Cell].MissedTarget) then
          "† missed the precision target" ]

let private main (naming: Naming) (bold: string) (summary: Summary) (panel: Panel) =
    let design = summary.Design
    let methods = Panels.methods summary panel
    let entries = methods |> List.collect (Panels.entries summary panel)
    let isUnranked method = List.contains design.Methods[method].Label design.Report.Unranked

    let measured method =
        Tables.plain (design.Methods[method].Label + (if isUnranked method then " §" else ""))
        :: List.map (mainCell summary) (Panels.entries summary panel method)

    let published (row: Published) =
        let figure column =
            Panels.published row column |> Option.map (fun x -> (Number x).Show) |> Option.defaultValue ""

        List.map Tables.plain (row.Label :: List.map figure panel.Columns)

    let spread = if design.Report.ShowMad then " (median absolute deviation)" else " (Monte Carlo standard error)"

    let caption =
        [ title naming design panel
          + ": "
          + design.Report.Statistic.Name
          + spread
          + " of "
          + replicates summary panel
          if List.exists _.IsBest entries then
              "the best " + bold + ", with any that cannot be told from it"
          if design.Metrics[panel.Metric].Role.IsOwnScale then
              "each method is measured on its own scale, so none is ranked"
          if List.exists isUnranked methods then
              "§ not ranked"
          if
              entries
              |> List.exists (fun entry -> entry.Finished > 0 && entry.Failed + entry.Finished > entry.Sample.Moments.Count)
          then
              "failed draws are left out of a figure, and rank last"
          yield! cautions [ for entry in List.filter hasFigure entries -> entry.Of design.Report.Statistic ]
          yield! missedTarget summary panel ]

    { Caption = String.concat "; " caption
      Header = header naming design panel (Names.metric naming design panel)
      Rows = List.map measured methods @ List.map published panel.Published
      Numeric = true }

let private pairedCell (statistic: Statistic) (pair: Paired) =
    let difference = pair.Difference statistic

    let estimate =
        if pair.Pairs = 0 then "n/a"
        elif difference.Has NoSpread then Digits.significant 3 difference.Value + " in every draw"
        else Digits.withInterval difference.Value difference.Lower difference.Upper |> marked difference

    [ if Double.IsNaN pair.Wins then estimate else estimate + "; " + Digits.percent pair.Wins
      if pair.Lost > 0 then
          "[" + string pair.Lost + " lost]" ]
    |> String.concat " "

let private paired (naming: Naming) (summary: Summary) (panel: Panel) =
    let design = summary.Design
    let statistic = design.Report.Statistic
    let pairsOf method = Panels.entries summary panel method |> List.map _.Paired
    let methods = Panels.methods summary panel |> List.filter (pairsOf >> List.exists Option.isSome)
    let pairs = methods |> List.collect pairsOf |> List.choose id
    let cell pair = pair |> Option.map (pairedCell statistic) |> Option.defaultValue "n/a"

    let caption =
        [ title naming design panel
          + ": "
          + statistic.Name
          + " paired difference from "
          + design.Methods[summary.Baseline].Label
          + " [95% interval]"
          if not design.Metrics[panel.Metric].Direction.IsNeither then
              "then the share of draws won"
          if pairs |> List.exists (fun pair -> pair.Lost > 0) then
              "a pair is lost when either method fails"
          yield!
              cautions
                  [ for pair in pairs do
                        if pair.Pairs > 0 then
                            pair.Difference statistic ] ]

    let rows = [ for method in methods -> design.Methods[method].Label :: List.map cell (pairsOf method) ]

    if rows.IsEmpty then
        None
    else
        Some(Tables.numbers (String.concat "; " caption) (header naming design panel "difference") rows)

let private slopes (naming: Naming) (summary: Summary) (panel: Panel) =
    let design = summary.Design

    let row (positions: float list) method =
        let points =
            List.zip positions (Panels.entries summary panel method)
            |> List.filter (snd >> hasFigure)
            |> List.map (fun (x, entry) -> x, entry.Of design.Report.Statistic)

        let text (fit: Slope) =
            [ Digits.withError fit.Slope fit.SlopeSe
              if List.exists (snd >> isHeavy) points then
                  "‡"
              if fit.Points < positions.Length then
                  "[" + string fit.Points + " of " + string positions.Length + " points]" ]

        Slopes.fit points
        |> Option.map (fun fit -> [ design.Methods[method].Label; String.concat " " (text fit) ])

    let rows =
        match panel.Positions with
        | Some positions when design.Report.Slopes -> List.choose (row positions) (Panels.methods summary panel)
        | _ -> []

    let caption () =
        [ title naming design panel
          + ": slope of log "
          + design.Report.Statistic.Name
          + " on log "
          + Names.show naming design design.SweptKeys.Head
          + " (standard error)"
          if rows |> List.exists (fun row -> row[1].Contains '‡') then
              "‡ rests on a mean that is skewed or ruled by a few draws" ]

    if rows.IsEmpty then
        None
    else
        Some(Tables.numbers (String.concat "; " (caption ())) [ "method"; "slope" ] rows)

/// Methods by measures; with a sweep, the measures go down the rows too.
let private performance (naming: Naming) (summary: Summary) (panel: Panel) =
    let design = summary.Design
    let methods = Panels.methods summary panel
    let measures = Panels.measures summary panel

    let cell measure (entry: Entry) =
        let text =
            match Panels.performance measure entry with
            | Some figure -> Digits.withError figure.Value figure.Se |> marked figure
            | None -> "n/a"

        // Once for each entry is enough.
        if measure = Bias then String.concat " " (text :: annotations summary entry) else text

    let cells measure method = Panels.entries summary panel method |> List.map (cell measure)
    let figures = methods |> List.collect (Panels.entries summary panel) |> List.collect _.Performance

    let caption =
        [ title naming design panel
          + ": performance (Monte Carlo standard error) over "
          + replicates summary panel
          yield!
              cautions
                  [ for found in figures do
                        if List.contains found.Measure measures then
                            found.Result ]
          yield! missedTarget summary panel ]
        |> String.concat "; "

    if design.SweptKeys.IsEmpty then
        [ for method in methods -> design.Methods[method].Label :: List.collect (fun measure -> cells measure method) measures ]
        |> Tables.numbers caption ("method" :: List.map Names.measure measures)
    else
        [ for measure in measures do
              for method in methods -> Names.measure measure + ": " + design.Methods[method].Label :: cells measure method ]
        |> Tables.numbers caption (header naming design panel "")

/// A panel's tables.
type PanelTables = { Main: TextTable; Slopes: TextTable option; Paired: Lazy<TextTable option> }

/// `bold` says how the format shows the best values, such as "in bold".
let ofPanel (naming: Naming) (bold: string) (summary: Summary) (panel: Panel) : PanelTables =
    if (Panels.measures summary panel).IsEmpty then
        { Main = main naming bold summary panel
          Slopes = slopes naming summary panel
          Paired = lazy (paired naming summary panel) }
    else
        { Main = performance naming summary panel; Slopes = None; Paired = lazy None }

let remark (design: Design) (remark: Remark) : string =
    design.Methods[remark.Method].Label
    + (if remark.IsFailure then " failed in " else " warned in ")
    + Wording.Count(int64 remark.Times, "replicate")
    + ": "
    + remark.Message.Split('\n')[0]
