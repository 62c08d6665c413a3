namespace Ssvh.Experiments

open System
open System.Globalization

/// What one table and one figure show: a metric, by method and by the first swept key, with the other keys fixed.
type internal Panel =
    {
        Metric: int
        /// Such as "weights = disk"; empty with one swept key or none.
        Fixed: string
        /// The swept value, which is empty without a sweep, and the cell.
        Columns: (string * int) list
        Published: Published list
    }

    /// The swept values, if they are all numbers.
    member this.Positions: float list option =
        let parsed =
            [ for text, _ in this.Columns -> Double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture) ]

        if List.forall fst parsed then Some(List.map snd parsed) else None

module internal Panels =
    let all (design: Design) : Panel list =
        let others = List.skip (min 1 design.SweptKeys.Length)

        let groups = List.init design.Cells.Length id |> List.groupBy (design.Place >> others >> String.concat ", ")

        [ for metric in 0 .. design.Metrics.Length - 1 do
              for place, cells in groups ->
                  { Metric = metric
                    Fixed = place.Replace("=", " = ")
                    Columns = [ for cell in cells -> design.Cells[cell].Swept |> List.tryHead |> Option.defaultValue "", cell ]
                    Published =
                      design.Report.Published
                      |> List.filter (fun row -> place = "" && row.Metric = design.Metrics[metric].Name) } ]

    let title (design: Design) (panel: Panel) : string =
        design.Metrics[panel.Metric].Name + (if panel.Fixed = "" then "" else ", " + panel.Fixed)

    let entries (summary: Summary) (panel: Panel) (method: int) : Entry list =
        [ for _, cell in panel.Columns -> summary.Entries.[cell].[method].[panel.Metric] ]

    /// The methods that the panel's metric applies to.
    let methods (summary: Summary) (panel: Panel) : int list =
        List.init summary.Design.Methods.Length id
        |> List.filter (fun method ->
            entries summary panel method |> List.exists (fun entry -> entry.Sample.Count + entry.Failed > 0))

    /// Each method's log-log slope with its standard error, if the study asks for them.
    let slopes (summary: Summary) (panel: Panel) : (int * float * float) list =
        [ for positions in panel.Positions |> Option.filter (fun _ -> summary.Design.Report.Slopes) |> Option.toList do
              for method in methods summary panel do
                  let point x (entry: Entry) =
                      let value, error = entry.Sample.Of summary.Design.Report.Statistic
                      x, value, error

                  for slope, error in
                      Option.toList (Statistics.logSlope (List.map2 point positions (entries summary panel method))) ->
                      method, slope, error ]
