/// Tables for a paper. They need booktabs and graphicx, and are split so as to stay legible on an article's page.
module internal Ssvh.Experiments.LatexTables

open System

/// In points of \small type. An article's text is 345 wide, so a table is shrunk to no less than five sixths.
let private room = 414.0

/// The lines that fit a page under a long caption.
let private mostLines = 36

/// A longer name or heading wraps.
let private widestName = 130.0

let private columnGap = 8.0

/// LaTeX holds only so many floats that have not found a page.
let private floatsPerFlush = 10

/// An estimate in points, on the wide side.
let private width (cell: TableCell) =
    let letter (c: char) =
        match c with
        | _ when " .,;:[]il".Contains c -> 2.8
        | _ when "()tfr".Contains c -> 3.6
        | _ when Char.IsUpper c || "mw-%<>".Contains c || not (Char.IsAscii c) -> 7.2
        | _ -> 4.7

    let mutable total = 0.0
    let mutable previous = ' '

    for c in cell.Text do
        // An exponent grows into a power of ten.
        let isExponent = Char.IsAsciiDigit previous && (c = 'e' || c = 'E')
        total <- total + letter c + (if isExponent then 10.0 else 0.0)
        previous <- c

    if cell.Bold then 1.15 * total else total

let private wraps (cell: TableCell) = width cell > widestName

let private wrapped (alignment: string) (text: string) =
    @"\parbox[t]{"
    + Digits.fixedAt 0 widestName
    + "pt}{"
    + alignment
    + " "
    + LatexText.breakable text
    + @"\strut}"

let private name (cell: TableCell) = if wraps cell then wrapped @"\raggedright" cell.Text else LatexText.escape cell.Text
let private heading (cell: TableCell) = if wraps cell then wrapped @"\raggedleft" cell.Text else LatexText.numbers cell.Text

let private figure (cell: TableCell) =
    let text = LatexText.numbers cell.Text

    match cell.Bold, text.Contains @"\ensuremath" with
    | false, _ -> text
    | true, false -> @"\textbf{" + text + "}"
    | true, true -> @"{\boldmath\textbf{" + text + "}}"

let private lineCount (cell: TableCell) = if wraps cell then int (ceil (1.2 * width cell / widestName)) else 1

/// A tabular with some of a table's rows and columns.
type private Block = { Lines: int; Text: string }

let private block (header: TableCell[]) (rows: TableCell[] list) (columns: int list) =
    let line (others: TableCell -> string) (row: TableCell[]) =
        "    "
        + String.concat " & " (name row[0] :: [ for column in columns.Tail -> others row[column] ])
        + @" \\"

    let lines =
        [ @"  \resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"
          @"  \begin{tabular}{l" + String('r', columns.Length - 1) + "}"
          @"    \toprule"
          line heading header
          @"    \midrule"
          yield! List.map (line figure) rows
          @"    \bottomrule"
          @"  \end{tabular}}" ]

    { Lines =
        2
        + List.max [ for column in columns -> lineCount header[column] ]
        + List.sumBy (Array.head >> lineCount) rows
      Text = String.concat "\n" lines + "\n" }

/// Consecutive items in groups that stay within a size, or hold one item.
let private packed (most: int) (size: 'Item -> int) (items: 'Item list) =
    let add (groups: 'Item list list) item =
        match groups with
        | last :: earlier when List.sumBy size last + size item <= most -> (item :: last) :: earlier
        | _ -> [ item ] :: groups

    List.fold add [] items |> List.rev |> List.map List.rev

/// A table's floats. Columns that do not fit continue below, and rows on a further page.
let private floats (label: string, table: TextTable) =
    let header = Array.ofList (List.map Tables.plain table.Header)
    let rows = List.map Array.ofList table.Rows

    let columnWidth column =
        let cellWidth (row: TableCell[]) = if column = 0 then min widestName (width row[0]) else width row[column]
        columnGap + List.max (min widestName (width header[column]) :: List.map cellWidth rows)

    let runs = Tables.columnRuns room (List.init header.Length columnWidth)

    let blocks =
        [ for someRows in packed (mostLines - 3) (Array.head >> lineCount) rows do
              for columns in runs -> block header someRows columns ]

    let caption part =
        let text = if part = 0 then table.Caption else table.Caption.Split("; ")[0] + ", continued"
        let name = if part = 0 then label else label + ":" + string (part + 1)
        "  \\caption{" + LatexText.escape text + ".}\n  \\label{" + name + "}\n"

    [ for part, page in List.indexed (packed mostLines _.Lines blocks) ->
          "\\begin{table}[!htbp]\n"
          + caption part
          + "  \\smallskip\\centering\\small\\setlength{\\tabcolsep}{4pt}\n"
          + String.concat "  \\par\\medskip\n" (List.map _.Text page)
          + "\\end{table}\n" ]

/// From tables of numbers, each with its label.
let document (tables: (string * TextTable) list) : string =
    let groups = tables |> List.collect floats |> List.chunkBySize floatsPerFlush |> List.map (String.concat "\n")
    "% Needs \\usepackage{booktabs,graphicx}.\n\n" + String.concat "\n\\clearpage\n\n" groups
