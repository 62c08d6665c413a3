/// The keys by which a scenario says how its files are read; the commands have the same flags.
module internal Ssvh.Experiments.TableKeys

open System.Collections.Generic
open Ssvh.Core.Files

let all: Parameter list =
    [ Parameter.Optional("id_column", Phrase, "the column of ids")
      Parameter.Optional("columns", Phrases, "the columns that hold the data")
      Parameter.Optional("label_columns", Phrases, "the labels' column of classes, or columns of shares")
      Parameter.Optional("weight_column", Phrase, "the column of edge weights")
      Parameter.Boolean("transpose", false, "whether the table has a column for each point or document")
      Parameter.Optional("sheet", Phrase, "a workbook's sheet")
      Parameter.Optional("encoding", Phrase, "the text's encoding")
      Parameter.Optional("missing", Phrases, "further marks for a missing value") ]

let options (settings: Settings) : TableOptions =
    let text name : string | null = if settings.Has name then settings.Text name else null

    let words name : IReadOnlyList<string> | null =
        match settings.Find name with
        | Some(Words given) -> Array.ofList given
        | _ -> null

    TableOptions(
        IdColumn = text "id_column",
        Columns = words "columns",
        LabelColumns = words "label_columns",
        WeightColumn = text "weight_column",
        Transpose = settings.Boolean "transpose",
        Sheet = text "sheet",
        Encoding = text "encoding",
        Missing = words "missing"
    )

/// Reads the file that a key names, once for all the cells that read it in the same way.
let once (purpose: string) (settings: Settings) (key: string) (read: string -> TableOptions -> 'Value) : 'Value =
    let way = [ for p in all -> settings.Find p.Name |> Option.fold (fun _ value -> value.Show) "" ]
    let path = settings.Text key
    SharedData.once (String.concat "\n" (purpose :: way)) [ path ] (fun () -> read path (options settings))
