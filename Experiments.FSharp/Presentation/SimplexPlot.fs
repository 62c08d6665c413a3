/// A cloud, its labelled points and simplices, as in the paper's Figure 3.
module internal Ssvh.Experiments.SimplexPlot

open System
open System.Threading
open Ssvh.Core.Numerics
open Ssvh.Core.Sampling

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

let private some (rows: int[]) most =
    if rows.Length <= most then
        rows
    else
        RandomSource(1UL).Choose(most, rows.Length) |> Array.map (fun i -> rows[i])

/// Equal scales on both axes, over the vertices and all but the farthest points.
let private axes (prefix: string) (cloud: (float * float)[]) (corners: (float * float)[]) =
    let span pick =
        let inner = Array.map pick cloud

        let all =
            Array.append [| Vectors.Quantile(inner, 0.004); Vectors.Quantile(inner, 0.996) |] (Array.map pick corners)

        (Array.min all + Array.max all) / 2.0, Array.max all - Array.min all

    let (midX, wide), (midY, tall) = span fst, span snd
    let unit = 0.57 * max (wide / (Svg.right - Svg.left)) (tall / (Svg.bottom - Svg.top))
    let around middle pixels = middle - unit * pixels, middle + unit * pixels

    Svg.linearAxis (prefix + " 1") (around midX (Svg.right - Svg.left)) (Svg.left, Svg.right),
    Svg.linearAxis (prefix + " 2") (around midY (Svg.bottom - Svg.top)) (Svg.bottom, Svg.top)

/// `names` label the first simplex's vertices.
let draw (title: string) (points: Dense) (labelled: int seq) (names: string seq) (simplices: (string * Dense) list) : string =
    let sample = points.SelectRows(ReadOnlySpan(some (Vectors.Indices points.Rows) mostDots))
    let flatten = view sample (snd simplices.Head)
    let cloud, shapes = flatten sample, [ for label, vertices in simplices -> label, flatten vertices ]

    let across, up =
        axes (if points.Columns <= 2 then "coordinate" else "direction") cloud (Array.concat (List.map snd shapes))

    let place (x, y) = across.Place x, up.Place y

    let visible =
        Array.map place
        >> Array.filter (fun (x, y) -> x >= Svg.left && x <= Svg.right && y >= Svg.top && y <= Svg.bottom)

    let known = visible (flatten (points.SelectRows(ReadOnlySpan(some (Array.ofSeq labelled) 400))))
    let grey, green = "#8c8c8c", Svg.colour 2
    let colour series = Svg.colour (if series < 2 then series else series + 1)

    // The first simplex is drawn widest, so that it still shows under fits that match it.
    let outline series (_, corners: (float * float)[]) =
        let thickness = (if corners.Length > 6 then 0.5 else 1.8) * (if series = 0 && shapes.Length > 1 then 3.0 else 1.0)

        [ for i in 0 .. corners.Length - 1 do
              for j in 0 .. i - 1 do
                  Svg.line (colour series) false thickness [ place corners[i]; place corners[j] ]

              Svg.mark (series + 1) (colour series) (place corners[i]) ]

    // A name that would cover another is left out; the tables list them all.
    let captions =
        (Seq.zip names (Array.map place (snd shapes.Head)), [])
        ||> Seq.foldBack (fun (name, (x, y)) placed ->
            let spot = x, y + (if y < (Svg.top + Svg.bottom) / 2.0 then -10.0 else 19.0)
            let clear = placed |> List.forall (fun (_, (a, b)) -> abs (a - fst spot) > 105.0 || abs (b - snd spot) > 14.0)
            if clear then (name, spot) :: placed else placed)

    let marks =
        [ Svg.dots grey (visible cloud)
          yield! Array.map (Svg.mark 0 green) known
          yield! List.concat (List.mapi outline shapes)
          for name, (x, y) in captions do
              Svg.caption (min (Svg.right - 45.0) (max (Svg.left + 55.0) x), y) (Svg.shorten 16 name) ]

    let legend =
        [ (if points.Rows > mostDots then "a sample of the points" else "points"), (fun spot -> Svg.dots grey [ spot ])
          if known.Length > 0 then
              "labelled points", Svg.mark 0 green
          for series, (label, _) in List.indexed shapes do
              label, Svg.mark (series + 1) (colour series) ]

    Svg.figure title across up legend marks
