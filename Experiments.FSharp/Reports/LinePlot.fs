/// A panel as a figure: lines with 95% bands over a numeric sweep, else points with 95% bars.
module internal Ssvh.Experiments.LinePlot

open System

type private Curve =
    {
        Label: string
        Colour: string
        Dashed: bool
        /// The column, the value and its margin.
        Points: (int * float * float) list
    }

let private curves (summary: Summary) (panel: Panel) =
    let design = summary.Design

    let measured method =
        { Label = design.Methods[method].Label
          Colour = Svg.colour method
          Dashed = false
          Points =
            [ for column, entry in List.indexed (Panels.entries summary panel method) do
                  let value, error = entry.Sample.Of design.Report.Statistic

                  if Double.IsFinite value && entry.TimedOut <= entry.Sample.Count then
                      column, value, (if Double.IsFinite error then 1.96 * error else 0.0) ] }

    let published (row: Published) =
        { Label = row.Label
          Colour = "#808080"
          Dashed = true
          Points =
            [ for column, (at, _) in List.indexed panel.Columns do
                  for _, value in row.Values |> List.filter (fst >> (=) at) -> column, value, 0.0 ] }

    List.map measured (Panels.methods summary panel) @ List.map published panel.Published
    |> List.filter (fun curve -> not curve.Points.IsEmpty)

let private categories title (panel: Panel) : Svg.Axis =
    let count = panel.Columns.Length

    { Title = title
      Place = fun column -> Svg.left + (Svg.right - Svg.left) * (column + 0.5) / float count
      Ticks = [ for column, (at, _) in List.indexed panel.Columns -> float column, Svg.shorten (max 3 (72 / count)) at ] }

let private draw (summary: Summary) (panel: Panel) (all: Curve list) =
    let design = summary.Design

    let key, logRatio =
        design.SweptKeys |> List.tryHead |> Option.defaultValue "", (if design.Report.Slopes then 3.0 else 25.0)

    let positions = panel.Positions |> Option.filter (fun xs -> xs.Length > 1) |> Option.map Array.ofList
    let points = all |> List.collect _.Points
    let positive = points |> List.forall (fun (_, value, _) -> value > 0.0)
    let lower value margin = if positive then max (value - margin) (value / 4.0) else value - margin

    let extent =
        [ for _, value, margin in points do
              yield! [ lower value margin; value + margin ] ]

    let up =
        Svg.axis (design.Report.Statistic.Name + " " + design.Metrics[panel.Metric].Name) logRatio extent (Svg.bottom, Svg.top)

    let across =
        match positions with
        | Some xs -> Svg.axis key logRatio (List.ofArray xs) (Svg.left, Svg.right)
        | None -> categories key panel

    let marks series curve =
        let x column =
            match positions with
            | Some xs -> across.Place xs[column]
            | None -> across.Place(float column + 0.7 * ((float series + 0.5) / float all.Length - 0.5))

        let ordered = curve.Points |> List.sortBy (fun (column, _, _) -> x column)
        let edge pick = [ for column, value, margin in ordered -> x column, up.Place(pick value margin) ]
        let middle, lows, highs = edge (fun value _ -> value), edge lower, edge (+)

        [ if positions.IsSome then
              Svg.area curve.Colour 0.18 (lows @ List.rev highs)
              Svg.line curve.Colour curve.Dashed 1.8 middle
          else
              yield! List.map2 (fun low high -> Svg.line curve.Colour false 1.8 [ low; high ]) lows highs
          yield! List.map (Svg.mark series curve.Colour) middle ]

    let sample series curve (x, y) =
        Svg.line curve.Colour curve.Dashed 1.8 [ x - 14.0, y; x + 14.0, y ]
        + Svg.mark series curve.Colour (x, y)

    let legend = all |> List.mapi (fun series curve -> curve.Label, sample series curve)
    Svg.figure (design.Name + ": " + Panels.title design panel) across up legend (List.concat (List.mapi marks all))

/// None when nothing finished.
let ofPanel (summary: Summary) (panel: Panel) : string option =
    match curves summary panel with
    | [] -> None
    | all -> Some(draw summary panel all)
