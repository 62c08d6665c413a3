/// Figures over two numeric axes.
module internal Ssvh.Experiments.XyCharts

open System

type Titles = { Title: string; Across: string; Up: string }

/// Points of one colour. A group without a name is left out of the legend.
type Group = { Name: string; Colour: string; Points: (float * float)[] }

/// A line to read the points against.
type Guide =
    | NoGuide
    /// Where the two values agree; both axes then cover the same range.
    | Diagonal
    | Level of float

let private mostDots = 6000
let private isFinite (x: float, y: float) = Double.IsFinite x && Double.IsFinite y

let private legendOf (groups: Group list) =
    [ for group in groups do
          if group.Name <> "" then
              Chart.swatch group.Name group.Colour ]

let private draw (titles: Titles) (guide: Guide) (groups: Group list) (marks: Group -> string) =
    let xs, ys = groups |> Seq.collect _.Points |> Seq.filter isFinite |> Array.ofSeq |> Array.unzip

    let xs, ys =
        match guide with
        | Diagonal -> Array.append xs ys, Array.append xs ys
        | Level level -> xs, Array.append ys [| level |]
        | NoGuide -> xs, ys

    let across, up = Axis.over titles.Across xs Chart.acrossEnds, Axis.over titles.Up ys Chart.upEnds
    let place (x, y) = across.Place x, up.Place y

    [ match guide with
      | Diagonal -> Svg.line "#555" true 1.0 [ Chart.left, Chart.bottom; Chart.right, Chart.top ]
      | Level level -> Svg.line "#555" true 1.0 [ Chart.left, up.Place level; Chart.right, up.Place level ]
      | NoGuide -> ()
      for group in groups do
          marks { group with Points = group.Points |> Array.filter isFinite |> Array.map place } ]
    |> Chart.plot titles.Title across up (legendOf groups)

/// Many points are sampled, but a small group is kept whole.
let scatter (titles: Titles) (guide: Guide) (groups: Group list) : string =
    let total = groups |> List.sumBy _.Points.Length
    let quota (group: Group) = max 100 (int (float mostDots * float group.Points.Length / float (max 1 total)))
    let shown = [ for group in groups -> { group with Points = Chart.sample (quota group) group.Points } ]
    let sampled = (shown |> List.sumBy _.Points.Length) < total
    let diameter = Math.Clamp(90.0 / sqrt (float total + 1.0), 2.6, 7.0)
    let title = if sampled then titles.Title + " (a sample)" else titles.Title
    draw { titles with Title = title } guide shown (fun group -> Svg.dots group.Colour diameter group.Points)

/// Each group's points, joined in their order.
let lines (titles: Titles) (guide: Guide) (groups: Group list) : string =
    draw titles guide groups (fun group ->
        Svg.line group.Colour false 1.6 (List.ofArray group.Points) + Svg.dots group.Colour 7.0 group.Points)

/// A value for each of some named columns, and the limits of its band if it has one.
type Profile = { Columns: string[]; Values: float[]; Band: (float[] * float[]) option; Colour: string }

/// A spectrum or profile: over the columns' names where they are rising or falling numbers, and otherwise in their order.
let profile (titles: Titles) (shown: Profile) : string =
    let count = shown.Values.Length

    let numbers =
        [| for name in shown.Columns do
               match Double.TryParse(name, Globalization.CultureInfo.InvariantCulture) with
               | true, value when Double.IsFinite value -> value
               | _ -> () |]

    let steps = numbers |> Array.pairwise |> Array.map (fun (a, b) -> b - a)

    let isScale =
        count > 1
        && numbers.Length = count
        && (Array.forall ((<) 0.0) steps || Array.forall ((>) 0.0) steps)

    let isFew = count <= 12 && not isScale
    let xs = if isScale then numbers else Array.init count (fun j -> float (j + 1))
    let lower, upper = defaultArg shown.Band (shown.Values, shown.Values)
    let up = Axis.over titles.Up (Seq.concat [ shown.Values; lower; upper ]) Chart.upEnds

    let across =
        if isFew then
            let names = [ for j in 0 .. count - 1 -> xs[j], Svg.fit (max 40.0 (310.0 / float count)) shown.Columns[j] ]
            { Axis.linear titles.Across (0.6, float count + 0.4) Chart.acrossEnds with Ticks = names }
        else
            Axis.over titles.Across xs Chart.acrossEnds

    let spot (values: float[]) j = across.Place xs[j], up.Place values[j]
    let finite (values: float[]) = [| 0 .. count - 1 |] |> Array.filter (fun j -> Double.IsFinite values[j])

    // Past the figure's resolution, a run of columns is drawn by its extremes, so that no peak is lost.
    let thinned (values: float[]) (extremes: int[] -> int list) =
        finite values
        |> Array.chunkBySize (count / 500 + 1)
        |> Seq.collect extremes
        |> Seq.map (spot values)
        |> List.ofSeq

    let lowest (values: float[]) (run: int[]) = [ Array.minBy (Array.get values) run ]
    let highest (values: float[]) (run: int[]) = [ Array.maxBy (Array.get values) run ]
    let both run = List.distinct (List.sort (lowest shown.Values run @ highest shown.Values run))

    [ if isFew then
          for j in Array.filter (fun j -> Double.IsFinite(upper[j] - lower[j])) (finite shown.Values) do
              Svg.line shown.Colour false 1.6 [ spot lower j; spot upper j ]

          Svg.dots shown.Colour 8.0 (Array.map (spot shown.Values) (finite shown.Values))
      else
          Svg.area shown.Colour 0.25 (thinned lower (lowest lower) @ List.rev (thinned upper (highest upper)))
          Svg.line shown.Colour false 1.2 (thinned shown.Values both) ]
    |> Chart.plot titles.Title across up []

/// Counts in 20 equal bins. Values outside the range count in its first or last bin.
let histogram (titles: Titles) (low: float, high: float) (values: float seq) : string =
    let bins = 20
    let step, counts = max 1e-300 (high - low) / float bins, Array.zeroCreate<int> bins

    for value in Seq.filter Double.IsFinite values do
        let bin = int (Math.Clamp((value - low) / step, 0.0, float (bins - 1)))
        counts[bin] <- counts[bin] + 1

    let across = Axis.linear titles.Across (low, high) Chart.acrossEnds
    let up = Axis.linear titles.Up (0.0, float (max 5 (Array.max counts))) Chart.upEnds

    let bar bin count =
        let x, y = across.Place(low + step * float bin), up.Place(float count)
        (x, y), (across.Place(low + step * float (bin + 1)) - x - 1.0, up.Place 0.0 - y)

    Chart.plot titles.Title across up [] [ Svg.boxes (Svg.colour 0) (Array.mapi bar counts) ]
