/// A cloud, its labelled points and simplices, as in the paper's Figure 3.
module internal Ssvh.Experiments.SimplexPlot

open System
open System.Threading
open Ssvh.Core.Numerics

let private mostDots = 4000

/// The view is the plane in which the first simplex is widest. With two vertices, the cloud supplies the second direction.
let private view (points: Dense) (first: Dense) =
    let leading (rows: Dense) count = PrincipalAxes.Of(rows, min count rows.Columns, CancellationToken.None).Axes

    let axes =
        if points.Columns <= 2 then
            Dense.Build(points.Columns, 2, (fun i j -> if i = j then 1.0 else 0.0))
        else
            ThinQr((leading first (min 2 (first.Rows - 1))).AppendColumns(leading points 2)).Basis().SliceColumns(0, 2)

    fun (rows: Dense) ->
        let flat = rows.Times axes
        [| for i in 0 .. flat.Rows - 1 -> flat.Values[i], flat.Values[flat.Rows + i] |]

/// Equal scales on both axes, over the vertices and all but the farthest points.
let private axes (prefix: string) (cloud: (float * float)[]) (corners: (float * float)[]) =
    let span pick =
        let inner = Array.map pick cloud

        let all =
            Array.append [| Vectors.Quantile(inner, 0.004); Vectors.Quantile(inner, 0.996) |] (Array.map pick corners)

        (Array.min all + Array.max all) / 2.0, Array.max all - Array.min all

    let (midX, wide), (midY, tall) = span fst, span snd
    let unit = 0.57 * max (wide / (Chart.right - Chart.left)) (tall / (Chart.bottom - Chart.top))
    let around middle pixels = middle - unit * pixels, middle + unit * pixels

    Axis.linear (prefix + " 1") (around midX (Chart.right - Chart.left)) Chart.acrossEnds,
    Axis.linear (prefix + " 2") (around midY (Chart.bottom - Chart.top)) Chart.upEnds

/// Every edge of a small simplex. Those of a large one would be a tangle, so only the edges of its outline are drawn.
let private edges (corners: (float * float)[]) =
    let side (x1, y1) (x2, y2) (x, y) = (x2 - x1) * (y - y1) - (y2 - y1) * (x - x1)

    let onOutline first second =
        let sides = Array.map (side first second) corners
        Array.min sides >= 0.0 || Array.max sides <= 0.0

    [ for i in 0 .. corners.Length - 1 do
          for j in 0 .. i - 1 do
              if corners.Length <= 4 || onOutline corners[i] corners[j] then
                  [ corners[i]; corners[j] ] ]

/// `names` label the first simplex's vertices.
let draw (title: string) (points: Dense) (labelled: int seq) (names: string seq) (simplices: (string * Dense) list) : string =
    let sample = points.SelectRows(ReadOnlySpan(Chart.sample mostDots (Vectors.Indices points.Rows)))
    let flatten = view sample (snd simplices.Head)
    let cloud, shapes = flatten sample, [ for label, vertices in simplices -> label, flatten vertices ]

    let across, up =
        axes (if points.Columns <= 2 then "coordinate" else "direction") cloud (Array.concat (List.map snd shapes))

    let place (x, y) = across.Place x, up.Place y

    let visible =
        Array.map place
        >> Array.filter (fun (x, y) -> x >= Chart.left && x <= Chart.right && y >= Chart.top && y <= Chart.bottom)

    let known = visible (flatten (points.SelectRows(ReadOnlySpan(Chart.sample 200 (Array.ofSeq labelled)))))
    let green = Svg.colour 2
    let colour series = Svg.colour (if series < 2 then series else series + 1)

    // The first simplex is drawn widest, so that it still shows under fits that match it.
    let outline series (_, corners: (float * float)[]) =
        let thickness = if series = 0 && shapes.Length > 1 then 4.5 else 1.6

        [ for edge in edges corners do
              Svg.line (colour series) false thickness (List.map place edge)
          for corner in corners do
              Svg.mark (series + 1) (colour series) (place corner) ]

    // A name that would cover another is left out; the tables list them all.
    let captions =
        (Seq.zip names (Array.map place (snd shapes.Head)), [])
        ||> Seq.foldBack (fun (name, (x, y)) placed ->
            let spot = x, y + (if y < (Chart.top + Chart.bottom) / 2.0 then -10.0 else 19.0)
            let clear = placed |> List.forall (fun (_, (a, b)) -> abs (a - fst spot) > 105.0 || abs (b - snd spot) > 14.0)
            if clear then (name, spot) :: placed else placed)

    let marks =
        [ Svg.dots Svg.grey 3.0 (visible cloud)
          yield! Array.map (Svg.mark 0 green) known
          yield! List.concat (List.mapi outline shapes)
          for name, (x, y) in captions do
              Svg.caption (min (Chart.right - 45.0) (max (Chart.left + 55.0) x), y) (Svg.fit 100.0 name) ]

    let legend =
        [ (if points.Rows > mostDots then "a sample of the points" else "points"), (fun spot -> Svg.dots Svg.grey 3.0 [ spot ])
          if known.Length > 0 then
              "labelled points", Svg.mark 0 green
          for series, (label, _) in List.indexed shapes do
              label, Svg.mark (series + 1) (colour series) ]

    Chart.plot title across up legend marks
