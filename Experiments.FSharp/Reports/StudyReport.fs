/// Every file derived from a study's stored results.
module internal Ssvh.Experiments.StudyReport

open System
open Ssvh.Core.Files
open Ssvh.Core.Numerics

/// A grid with more panels than this is for the CSV files.
let private mostPanels = 200

let folder (path: string) (inputs: string list) : OutputFolder =
    let files =
        [ "manifest.json"; "summary.csv"; "replicates.csv"; "paired.csv"; "tables.md"; "tables.tex" ]
        @ Page.files

    OutputFolder(path, "study", Array.ofList files, [ for input in inputs -> input ])

let private panels (summary: Summary) =
    Panels.all summary.Design |> List.filter (fun panel -> not (Panels.methods summary panel).IsEmpty)

let terminal (summary: Summary) : string =
    let tables panel =
        StudyTables.main "starred" summary panel :: Option.toList (StudyTables.slopes summary panel)

    panels summary
    |> List.truncate mostPanels
    |> List.collect tables
    |> List.map Tables.terminal
    |> String.concat "\n"

let private readable (folder: OutputFolder) (summary: Summary) (gaps: string list) =
    let design, all = summary.Design, panels summary

    let tables panel =
        StudyTables.main "in bold" summary panel
        :: List.choose (fun table -> table summary panel) [ StudyTables.slopes; StudyTables.paired ]

    let shown = [ for panel in List.truncate mostPanels all -> panel, tables panel ]

    let notes =
        [ yield! gaps
          if all.Length > mostPanels then
              "only the first " + string mostPanels + " panels are shown; summary.csv has them all"
          yield! summary.Remarks |> List.truncate 50 |> List.map (StudyTables.remark design) ]

    let markdown =
        [ "# " + Escape.markdown design.Name + "\n"
          if design.Description <> "" then
              Escape.markdown (design.Description.Trim().Replace('\n', ' ')) + "\n"
          yield! shown |> List.collect snd |> List.map Tables.markdown
          if not notes.IsEmpty then
              String.Concat [ for note in notes -> "- " + Escape.markdown note + "\n" ] ]

    let figureName index (panel: Panel) =
        let name =
            design.Metrics[panel.Metric].Name
            |> String.map (fun c -> if Char.IsAsciiLetterOrDigit c then c else '_')

        if all.Length > design.Metrics.Length || name <> design.Metrics[panel.Metric].Name then
            name + "-" + string (index + 1)
        else
            name

    let blocks =
        [ Paragraph(design.Description.Trim().Replace('\n', ' '))
          Paragraph(
              "Seed "
              + string design.Seed
              + ". Every method sees the same draws. Bands and bars are 95% Monte Carlo intervals."
          )
          Warnings notes
          for index, (panel, tables) in List.indexed shown do
              Heading(Panels.title design panel)

              yield!
                  LinePlot.ofPanel summary panel
                  |> Option.toList
                  |> List.map (fun svg -> Figure(figureName index panel, svg))

              yield! List.map Tabular tables ]

    let latex = "% Needs \\usepackage{booktabs,graphicx}.\n" :: (shown |> List.collect snd |> List.map Tables.latex)
    AtomicFile.WriteText(folder.Output "tables.md", String.concat "\n" markdown)
    AtomicFile.WriteText(folder.Output "tables.tex", String.concat "\n" latex)
    Page.write folder design.Name blocks

let write (folder: OutputFolder) (summary: Summary) (results: Results) (gaps: string list) : unit =
    folder.Output "manifest.json" |> ignore
    let path = folder.Output "replicates.csv"

    let small () =
        StudyCsv.summary (folder.Output "summary.csv") summary
        StudyCsv.paired (folder.Output "paired.csv") summary
        readable folder summary gaps

    Workers.For(2, (fun part -> if part = 0 then small () else StudyCsv.replicates path summary results))
    folder.RemoveStale()
