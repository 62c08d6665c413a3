/// The frame, axes, marks and legend that every figure shares.
module internal Ssvh.Experiments.Svg

open System

let private width, height = 820.0, 420.0
let left: float = 76.0
let right: float = 590.0
let top: float = 44.0
let bottom: float = 364.0
let private at (x: float) = Digits.fixedAt 1 x

/// Okabe and Ito's colours without the yellow, which stay distinct for colour-blind readers. Marks differ in shape too.
let colour (series: int) : string =
    [| "#0072B2"; "#D55E00"; "#009E73"; "#CC79A7"; "#E69F00"; "#56B4E9"; "#000000" |][series % 7]

let private element (name: string) (attributes: (string * string) list) (content: string) =
    let opening = "<" + name + String.Concat [ for key, value in attributes -> " " + key + "=\"" + value + "\"" ]
    if content = "" then opening + "/>\n" else opening + ">" + content + "</" + name + ">\n"

let shorten (most: int) (text: string) : string =
    let letters = Globalization.StringInfo text

    if letters.LengthInTextElements > most then
        letters.SubstringByTextElements(0, most - 1) + "…"
    else
        text

let text (anchor: string) (x: float, y: float) (content: string) : string =
    element "text" [ "x", at x; "y", at y; "text-anchor", anchor ] (Escape.xml content)

/// Centred text with a white edge, which stays legible over marks.
let caption (spot: float * float) (content: string) : string =
    element "g" [ "stroke", "#fff"; "stroke-width", "4"; "paint-order", "stroke" ] (text "middle" spot content)

let private path (points: (float * float) list) = String.concat " " [ for x, y in points -> at x + "," + at y ]

let line (colour: string) (dashed: bool) (thickness: float) (points: (float * float) list) : string =
    let dashes = if dashed then [ "stroke-dasharray", "5 4" ] else []
    element "polyline" ([ "points", path points; "fill", "none"; "stroke", colour; "stroke-width", at thickness ] @ dashes) ""

let area (colour: string) (opacity: float) (points: (float * float) list) : string =
    element "polygon" [ "points", path points; "fill", colour; "fill-opacity", Digits.fixedAt 2 opacity ] ""

/// Many small dots as one element.
let dots (colour: string) (points: (float * float) seq) : string =
    let moves = String.Concat [| for x, y in points -> "M" + at x + " " + at y + "h0" |]
    element "path" [ "d", moves; "stroke", colour; "stroke-width", "3"; "stroke-linecap", "round"; "stroke-opacity", "0.45" ] ""

let mark (series: int) (colour: string) (x: float, y: float) : string =
    let corners, turn, radius = [| 12, 0.0, 3.8; 4, 0.5, 4.8; 3, 0.0, 5.2; 4, 0.0, 5.0; 3, 0.5, 5.2 |][series % 5]
    let angle corner = 2.0 * Math.PI * (float corner + turn) / float corners
    area colour 1.0 [ for corner in 1..corners -> x + radius * sin (angle corner), y - radius * cos (angle corner) ]

type Axis =
    {
        Title: string
        /// From a value to its position in the figure.
        Place: float -> float
        Ticks: (float * string) list
    }

let linearAxis (title: string) (low: float, high: float) (start: float, finish: float) : Axis =
    let pad =
        if high - low > 1e-9 * abs high then
            0.04 * (high - low)
        else
            max (0.1 * abs high) 1e-300 + (if high = 0.0 then 1.0 else 0.0)

    let low, high = low - pad, high + pad
    let power = 10.0 ** floor (log10 ((high - low) / 7.0))

    let step =
        [ 1.0; 2.0; 5.0; 10.0; 20.0 ]
        |> List.map ((*) power)
        |> List.find (fun step -> (high - low) / step <= 7.0)

    { Title = title
      Place = fun x -> start + (finish - start) * (x - low) / (high - low)
      Ticks = [ for i in ceil (low / step) .. floor (high / step) -> i * step, Digits.toError step (i * step) ] }

let private logAxis (title: string) (low: float, high: float) ends =
    let inner, decades = linearAxis title (log10 low, log10 high) ends, log10 high - log10 low

    let ticks =
        [ for power in floor (log10 low) .. ceil (decades / 7.0) .. ceil (log10 high) do
              for factor in (if decades < 3.0 then [ 1.0; 2.0; 5.0 ] else [ 1.0 ]) -> factor * 10.0 ** power ]

    let reach = 10.0 ** (0.04 * decades)

    { Title = title + " (log scale)"
      Place = fun x -> inner.Place(log10 (max x (low / reach)))
      Ticks =
        [ for tick in ticks do
              if tick >= low / reach && tick <= high * reach then
                  tick, Digits.significant 1 tick ] }

/// Logarithmic when the values are positive and span a factor of `ratio`.
let axis (title: string) (ratio: float) (values: float list) (ends: float * float) : Axis =
    let low, high = List.min values, List.max values

    if low > 1e-300 && high >= ratio * low then
        logAxis title (low, high) ends
    else
        linearAxis title (low, high) ends

/// A legend entry draws its sample around a point.
let figure
    (title: string)
    (across: Axis)
    (up: Axis)
    (legend: (string * (float * float -> string)) list)
    (marks: string list)
    : string =
    let spacing = min 20.0 ((height - top - 20.0) / float (max 1 legend.Length))

    let parts =
        [ element "title" [] (Escape.xml title)
          area "#fff" 1.0 [ 0.0, 0.0; width, 0.0; width, height; 0.0, height ]
          element "g" [ "font-size", "14"; "font-weight", "bold" ] (text "start" (left, 26.0) (shorten 80 title))
          for value, label in up.Ticks do
              line "#e4e4e4" false 1.0 [ left, up.Place value; right, up.Place value ]
              text "end" (left - 8.0, up.Place value + 4.0) label
          for value, label in across.Ticks do
              line "#555" false 1.0 [ across.Place value, bottom; across.Place value, bottom + 5.0 ]
              text "middle" (across.Place value, bottom + 20.0) label
          line "#555" false 1.0 [ left, top; left, bottom; right, bottom ]
          text "middle" ((left + right) / 2.0, bottom + 43.0) (shorten 70 across.Title)
          element
              "g"
              [ "transform", "translate(17 " + at ((top + bottom) / 2.0) + ") rotate(-90)" ]
              (text "middle" (0.0, 0.0) (shorten 52 up.Title))
          yield! marks
          for index, (label, sample) in List.indexed legend do
              sample (right + 34.0, top + 10.0 + spacing * float index)
              text "start" (right + 54.0, top + 14.0 + spacing * float index) (shorten 24 label) ]

    let frame =
        [ "xmlns", "http://www.w3.org/2000/svg"
          "viewBox", "0 0 " + at width + " " + at height
          "width", at width
          "role", "img"
          "font-family", "sans-serif"
          "font-size", "12"
          "fill", "#1a1a1a" ]

    element "svg" frame ("\n" + String.Concat parts)
