namespace Ssvh.Experiments

open System

type internal TableCell = { Text: string; Bold: bool }

/// A table of text. Its first column names the rows.
type internal TextTable =
    {
        Caption: string
        Header: string list
        Rows: TableCell list list
        /// Whether the other columns hold numbers, and so align right.
        Numeric: bool
    }

module internal Tables =
    let plain (text: string) : TableCell = { Text = text; Bold = false }

    let private ofText numeric caption header (rows: string list list) =
        { Caption = caption; Header = header; Rows = List.map (List.map plain) rows; Numeric = numeric }

    let numbers (caption: string) (header: string list) (rows: string list list) : TextTable = ofText true caption header rows
    let words (caption: string) (header: string list) (rows: string list list) : TextTable = ofText false caption header rows

    let private lines (parts: string list) = String.concat "\n" parts + "\n"

    let private cells escape (before: string, after: string) (row: TableCell list) =
        [ for cell in row -> if cell.Bold then before + escape cell.Text + after else escape cell.Text ]

    /// Splits the columns into the fewest runs that fit the room beside the first column, as evenly as their widths allow.
    /// Each run holds the columns' numbers, and starts with 0.
    let columnRuns (room: float) (widths: float list) : int list list =
        let widths = Array.ofList widths

        let split (most: int) =
            let runs = ResizeArray [ ResizeArray [ 0 ] ]

            for column in 1 .. widths.Length - 1 do
                let run = runs[runs.Count - 1]
                let isFull = run.Count > most || Seq.sumBy (Array.get widths) run + widths[column] > room

                if run.Count > 1 && isFull then runs.Add(ResizeArray [ 0; column ]) else run.Add column

            [ for run in runs -> List.ofSeq run ]

        let fewest = (split widths.Length).Length
        let even = split ((widths.Length + fewest - 2) / fewest)
        if even.Length = fewest then even else split widths.Length

    let private terminalWidth = 160.0

    /// A table of numbers too wide for a terminal continues below.
    let terminal (table: TextTable) : string =
        let header = if List.forall ((=) "") table.Header then [] else [ List.map Escape.terminal table.Header ]
        let rows = header @ List.map (cells Escape.terminal ("*", "")) table.Rows
        let widths = rows |> List.transpose |> List.map (List.map String.length >> List.max)

        let pad (row: string list) column =
            if column > 0 && table.Numeric then
                row[column].PadLeft widths[column]
            else
                row[column].PadRight widths[column]

        let block (columns: int list) =
            String.Concat [ for row in rows -> ("  " + String.concat "  " (List.map (pad row) columns)).TrimEnd() + "\n" ]

        let room = if table.Numeric then terminalWidth else infinity
        let runs = columnRuns room [ for width in widths -> float (width + 2) ]
        Escape.terminal table.Caption + "\n" + String.concat "\n" (List.map block runs)

    let markdown (table: TextTable) : string =
        let row (texts: string list) = "| " + String.concat " | " texts + " |"
        let rule = table.Header |> List.mapi (fun index _ -> if index > 0 && table.Numeric then "--:" else "---")

        lines (
            [ Escape.markdown table.Caption; ""; row (List.map Escape.markdown table.Header); row rule ]
            @ List.map (cells Escape.markdown ("**", "**") >> row) table.Rows
        )

    let html (table: TextTable) : string =
        let row (tag: string) (texts: string list) =
            "<tr>" + String.Concat [ for text in texts -> "<" + tag + ">" + text + "</" + tag + ">" ] + "</tr>"

        lines
            [ "<p class=\"caption\">" + Escape.xml table.Caption + "</p>"
              "<div class=\"scroll\"><table class=\"" + (if table.Numeric then "numbers" else "words") + "\">"
              if List.exists ((<>) "") table.Header then
                  row "th" (List.map Escape.xml table.Header)
              yield! List.map (cells Escape.xml ("<b>", "</b>") >> row "td") table.Rows
              "</table></div>" ]
