/// Every file derived from a study's stored results.
module internal Ssvh.Experiments.StudyReport

open System
open Ssvh.Core.Files
open Ssvh.Core.Numerics

/// A grid with more panels than this is for the CSV files.
let private mostPanels = 200

/// So many facets fit a page.
let private panelsInFigure = 6

let folder (path: string) (inputs: string list) : OutputFolder =
    let tables =
        [ "summary.csv"
          "intervals.csv"
          "replicates.csv"
          "paired.csv"
          "performance.csv"
          "tables.md"
          "tables.tex" ]

    let files = "manifest.json" :: "figure-*.tex" :: tables @ Page.files
    OutputFolder(path, "study", Array.ofList files, [ for input in inputs -> input ])

let terminal (summary: Summary) : string =
    [ for panel in List.truncate mostPanels (Panels.all summary) do
          let tables = StudyTables.ofPanel AsTyped "starred" summary panel
          yield! tables.Main :: Option.toList tables.Slopes ]
    |> List.map Tables.terminal
    |> String.concat "\n"

/// Safe in a file's name and a LaTeX label.
let private slug (name: string) = name |> String.map (fun c -> if Char.IsAsciiLetterOrDigit c || c = '-' then c else '_')

/// A panel with the name of its files and labels.
type private Section = { Name: string; Panel: Panel }

let private sections (design: Design) (panels: Panel list) =
    let isAlone (panel: Panel) =
        panels
        |> List.forall (fun other -> other.Metric <> panel.Metric || obj.ReferenceEquals(other, panel))

    [ for index, panel in List.indexed panels do
          let metric = design.Metrics[panel.Metric].Name
          let isPlain = isAlone panel && slug metric = metric
          { Name = (if isPlain then metric else slug metric + "-" + string (index + 1)); Panel = panel } ]

/// A section's tables, each with the ending of its label.
let private tables (naming: Naming) (summary: Summary) (section: Section) =
    let found = StudyTables.ofPanel naming "in bold" summary section.Panel

    [ "", Some found.Main; ":slopes", found.Slopes; ":paired", found.Paired.Value ]
    |> List.choose (fun (ending, table) -> table |> Option.map (fun table -> section.Name + ending, table))

let private description (design: Design) = design.Description.Trim().Replace('\n', ' ')

let private markdown (summary: Summary) (shown: Section list) (notes: string list) =
    [ "# " + Escape.markdown summary.Design.Name + "\n"
      if description summary.Design <> "" then
          Escape.markdown (description summary.Design) + "\n"
      yield! shown |> List.collect (tables AsTyped summary) |> List.map (snd >> Tables.markdown)
      if not notes.IsEmpty then
          String.Concat [ for note in notes -> "- " + Escape.markdown note + "\n" ] ]
    |> String.concat "\n"

/// Writes the plots as NAME, NAME-part2 and so on, and gives their blocks of the page.
let private writePlots (folder: OutputFolder) (name: string) (plots: Plot list) =
    [ for index, plot in List.indexed plots do
          let file = "figure-" + name + (if index = 0 then "" else "-part" + string (index + 1))
          AtomicFile.WriteText(folder.Output(file + ".svg"), PlotSvg.file plot)
          AtomicFile.WriteText(folder.Output(file + ".tex"), PlotLatex.file plot)
          Markup(PlotSvg.html plot) ]

/// Writes one metric's figures, and gives its part of the page. Its panels appear there side by side, and alone only as files.
let private writeMetric (folder: OutputFolder) (summary: Summary) (sections: (Section * TextTable list) list) =
    let design = summary.Design
    let panels = [ for section, _ in sections -> section.Panel ]
    let metric = design.Metrics[panels.Head.Metric]
    let isCombined = panels.Length > 1 && not metric.Role.IsEstimateError


    [ Heading(Names.capitalised (Names.metric Readable design panels.Head))
      if isCombined then
          let name = if slug metric.Name = metric.Name then metric.Name else (fst sections.Head).Name + "-all"

          yield!
              panels
              |> List.chunkBySize panelsInFigure
              |> List.collect (StudyPlots.statistic summary)
              |> writePlots folder name

      for section, tables in sections do
          let plots =
              if metric.Role.IsEstimateError then
                  StudyPlots.performance summary section.Panel
              else
                  StudyPlots.statistic summary [ section.Panel ]

          let alone = writePlots folder section.Name plots

          if panels.Length > 1 then
              Heading(Names.capitalised (Names.title Readable design section.Panel))

          if not isCombined then
              yield! alone

          yield! List.map Tabular tables

          yield! StudyPlots.distributions summary section.Panel |> writePlots folder (section.Name + "-distribution") ]

let private writeReadable (folder: OutputFolder) (summary: Summary) (gaps: string list) =
    let design = summary.Design
    let panels = Panels.all summary
    let shown = sections design (List.truncate mostPanels panels)
    let labelled = [ for section in shown -> section, tables Readable summary section ]

    let notes =
        [ yield! gaps
          if panels.Length > mostPanels then
              "only the first " + string mostPanels + " panels are shown; summary.csv has them all"
          yield! StudyNotes.forReport summary
          yield! summary.Remarks |> List.truncate 50 |> List.map (StudyTables.remark design) ]

    let latex = [ for label, table in List.collect snd labelled -> "tab:" + slug design.Name + ":" + label, table ]
    AtomicFile.WriteText(folder.Output "tables.md", markdown summary shown notes)
    AtomicFile.WriteText(folder.Output "tables.tex", LatexTables.document latex)

    let blocks =
        [ Paragraph(description design)
          Paragraph("Seed " + string design.Seed + ". Every method sees the same draws.")
          Warnings notes
          for _, some in labelled |> List.groupBy (fun (section, _) -> section.Panel.Metric) do
              yield! writeMetric folder summary [ for section, tables in some -> section, List.map snd tables ] ]

    Page.write folder design.Name blocks

let write (folder: OutputFolder) (summary: Summary) (results: Results) (gaps: string list) : unit =
    folder.Output "manifest.json" |> ignore
    let replicatesPath = folder.Output "replicates.csv"

    let writeSummaries () =
        StudyCsv.summary (folder.Output "summary.csv") summary
        StudyCsv.intervals (folder.Output "intervals.csv") summary
        StudyCsv.paired (folder.Output "paired.csv") summary

        if summary.Design.Metrics |> Array.exists _.Role.IsEstimateError then
            StudyCsv.performance (folder.Output "performance.csv") summary

        writeReadable folder summary gaps

    Workers.For(2, (fun part -> if part = 0 then writeSummaries () else ReplicatesCsv.write replicatesPath summary results))
    folder.RemoveStale()
