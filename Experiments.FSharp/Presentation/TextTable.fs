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

    let terminal (table: TextTable) : string =
        let header = if List.forall ((=) "") table.Header then [] else [ List.map Escape.terminal table.Header ]
        let rows = header @ List.map (cells Escape.terminal ("*", "")) table.Rows
        let widths = rows |> List.transpose |> List.map (List.map String.length >> List.max)
        let pad index (width: int) (text: string) = if index > 0 && table.Numeric then text.PadLeft width else text.PadRight width

        lines (
            Escape.terminal table.Caption
            :: [ for row in rows -> ("  " + String.concat "  " (List.mapi2 pad widths row)).TrimEnd() ]
        )

    let markdown (table: TextTable) : string =
        let row (texts: string list) = "| " + String.concat " | " texts + " |"
        let rule = table.Header |> List.mapi (fun index _ -> if index > 0 && table.Numeric then "--:" else "---")

        lines (
            [ Escape.markdown table.Caption; ""; row (List.map Escape.markdown table.Header); row rule ]
            @ List.map (cells Escape.markdown ("**", "**") >> row) table.Rows
        )

    /// Needs the booktabs and graphicx packages; a table wider than the text is shrunk to fit.
    let latex (table: TextTable) : string =
        let row (texts: string list) = "    " + String.concat " & " texts + @" \\"

        lines
            [ @"\begin{table}[htbp]"
              @"  \centering"
              @"  \caption{" + Escape.latex table.Caption + "}"
              @"  \resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"
              @"  \begin{tabular}{l" + String((if table.Numeric then 'r' else 'l'), table.Header.Length - 1) + "}"
              @"    \toprule"
              row (List.map Escape.latex table.Header)
              @"    \midrule"
              yield! List.map (cells Escape.latex (@"\textbf{", "}") >> row) table.Rows
              @"    \bottomrule"
              @"  \end{tabular}}"
              @"\end{table}" ]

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
