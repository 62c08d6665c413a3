namespace Ssvh.Experiments

open System
open System.Globalization

type internal Column =
    {
        /// The first swept key's value, which is empty without a sweep.
        At: string
        /// The keys that move with the first, with their values.
        Along: (string * string) list
        Cell: int
    }

/// What one table and one figure show: a metric, by method and by the first swept key, with the other keys fixed.
type internal Panel =
    {
        Metric: int
        /// The other swept keys with their values.
        Fixed: (string * string) list
        Columns: Column list
        Published: Published list
    }

    /// The swept values, if they are all numbers.
    member this.Positions: float list option =
        let parse (column: Column) =
            match Double.TryParse(column.At, NumberStyles.Float, CultureInfo.InvariantCulture) with
            | true, position when Double.IsFinite position -> Some position
            | _ -> None

        let positions = List.choose parse this.Columns
        if positions.Length = this.Columns.Length then Some positions else None

module internal Panels =
    /// Whether a later swept key changes with the first and never apart from it, as in listed cells where n and the number
    /// of labels grow together. It then belongs in the columns' headings, or each table would have one column.
    let private movesWithFirst (design: Design) (key: int) =
        let distinct (keys: int list) =
            design.Cells
            |> Seq.distinctBy (fun cell -> String.concat "\n" [ for key in keys -> cell.Swept[key] ])
            |> Seq.length

        distinct [ key ] > 1 && distinct [ 0; key ] = distinct [ 0 ]

    /// The panels of the first metric.
    let private layout (design: Design) =
        let along, apart = [ 1 .. design.SweptKeys.Length - 1 ] |> List.partition (movesWithFirst design)
        let place (keys: int list) cell = [ for key in keys -> design.SweptKeys[key], design.Cells[cell].Swept[key] ]

        let column cell =
            { At = design.Cells[cell].Swept |> List.tryHead |> Option.defaultValue ""
              Along = place along cell
              Cell = cell }

        [ for _, cells in List.init design.Cells.Length id |> List.groupBy (place apart >> List.map snd >> String.concat "\n") ->
              { Metric = 0; Fixed = place apart cells.Head; Columns = List.map column cells; Published = [] } ]

    let entries (summary: Summary) (panel: Panel) (method: int) : Entry list =
        [ for column in panel.Columns -> summary.Entries.[column.Cell].[method].[panel.Metric] ]

    /// The methods that the panel's metric applies to.
    let methods (summary: Summary) (panel: Panel) : int list =
        List.init summary.Design.Methods.Length id
        |> List.filter (fun method ->
            entries summary panel method |> List.exists (fun entry -> entry.Finished + entry.Failed > 0))

    /// The panels with something to show. An estimate's standard errors and coverage appear in its own panel.
    let all (summary: Summary) : Panel list =
        let design = summary.Design
        let panels = layout design

        [ for index, metric in Array.indexed design.Metrics do
              if not (metric.Role.IsStandardErrorOf || metric.Role.IsCoverageOf) then
                  for panel in panels do
                      let published = design.Report.Published |> List.filter (fun row -> row.Metric = metric.Name)
                      { panel with Metric = index; Published = if panel.Fixed.IsEmpty then published else [] } ]
        |> List.filter (fun panel -> not (methods summary panel).IsEmpty)

    /// The performance measures that some method has in the panel, of those that tables and figures show.
    let measures (summary: Summary) (panel: Panel) : Measure list =
        let found = methods summary panel |> List.collect (entries summary panel) |> List.collect _.Performance

        [ Bias; EmpiricalSe; ModelSe; RootMeanSquaredError; Coverage ]
        |> List.filter (fun measure -> found |> List.exists (fun performance -> performance.Measure = measure))

    let performance (measure: Measure) (entry: Entry) : Measured option =
        entry.Performance
        |> List.tryFind (fun performance -> performance.Measure = measure)
        |> Option.map _.Result

    let published (row: Published) (column: Column) : float option =
        row.Values |> List.tryFind (fun (at, _) -> at = column.At) |> Option.map snd
