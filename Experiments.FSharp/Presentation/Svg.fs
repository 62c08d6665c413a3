/// The frame, axes, marks and legend that every figure shares.
module internal Ssvh.Experiments.Svg

open System

let private width, height = 820.0, 420.0
let left: float = 76.0
let right: float = 590.0
let top: float = 44.0
let bottom: float = 364.0
let private at (x: float) = Digits.fixedAt 1 x

let private palette =
    ("#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #222222 #7B3FA0 #8C5A2B #A6C42B "
     + "#B0173A #1B5E3A #F29AA3 #23307A #7FD8C3 #7A7A1E #C3A6F0 #5E7F8C #E83FC4 #D9C28A")
        .Split
        ' '

/// The first six are Okabe and Ito's colours, which stay distinct for colour-blind readers.
let colour (series: int) : string = palette[series % palette.Length]

let grey: string = "#8c8c8c"

let private element (name: string) (attributes: (string * string) list) (content: string) =
    let opening = "<" + name + String.Concat [ for key, value in attributes -> " " + key + "=\"" + value + "\"" ]
    if content = "" then opening + "/>\n" else opening + ">" + content + "</" + name + ">\n"

let shorten (most: int) (text: string) : string =
    let letters = Globalization.StringInfo text

    if letters.LengthInTextElements > most then
        letters.SubstringByTextElements(0, most - 1) + "…"
    else
        text

let private letterWidth (letter: string) =
    if letter[0] >= '\u2E80' then 12.0
    elif Char.IsUpper letter[0] then 8.6
    else 6.9

let private letters (text: string) =
    let whole = Globalization.StringInfo text
    Array.init whole.LengthInTextElements (fun i -> whole.SubstringByTextElements(i, 1))

/// About how wide a text is drawn.
let textWidth (text: string) : float = Array.sumBy letterWidth (letters text)

/// Cuts a text to a width. Its middle goes, since long names often differ only at their ends.
let fit (room: float) (text: string) : string =
    let all = letters (if text.Length > 400 then text[..199] + text[text.Length - 200 ..] else text)
    let widest = Array.sumBy letterWidth all

    if widest <= room then
        text
    else
        let kept = max 2 (int (float all.Length * (room - 12.0) / widest))

        String.Concat(Array.take (kept - kept / 3) all)
        + "…"
        + String.Concat(Array.skip (all.Length - kept / 3) all)

let text (anchor: string) (x: float, y: float) (content: string) : string =
    element "text" [ "x", at x; "y", at y; "text-anchor", anchor ] (Escape.xml content)

/// Text that reads upward.
let upright (anchor: string) (x: float, y: float) (content: string) : string =
    element "g" [ "transform", "translate(" + at x + " " + at y + ") rotate(-90)" ] (text anchor (0.0, 0.0) content)

let bold (markup: string) : string = element "g" [ "font-weight", "bold" ] markup
let coloured (colour: string) (markup: string) : string = element "g" [ "fill", colour ] markup

/// Centred text with a white edge, which stays legible over marks.
let caption (spot: float * float) (content: string) : string =
    element "g" [ "stroke", "#fff"; "stroke-width", "4"; "paint-order", "stroke" ] (text "middle" spot content)

let private path (points: (float * float) list) = String.concat " " [ for x, y in points -> at x + "," + at y ]

let line (colour: string) (dashed: bool) (thickness: float) (points: (float * float) list) : string =
    let dashes = if dashed then [ "stroke-dasharray", "5 4" ] else []
    element "polyline" ([ "points", path points; "fill", "none"; "stroke", colour; "stroke-width", at thickness ] @ dashes) ""

let area (colour: string) (opacity: float) (points: (float * float) list) : string =
    element "polygon" [ "points", path points; "fill", colour; "fill-opacity", Digits.fixedAt 2 opacity ] ""

/// Rectangles of one colour as one element, each from its top left corner and its size.
let boxes (colour: string) (all: ((float * float) * (float * float)) seq) : string =
    let fine = Digits.fixedAt 2
    let outline ((x, y), (wide, tall)) = "M" + fine x + " " + fine y + "h" + fine wide + "v" + fine tall + "h" + fine -wide + "z"
    element "path" [ "d", String.Concat(Seq.map outline all); "fill", colour; "shape-rendering", "crispEdges" ] ""

let box (colour: string) (corner: float * float) (size: float * float) : string = boxes colour [ corner, size ]

/// Many dots as one element.
let dots (colour: string) (diameter: float) (points: (float * float) seq) : string =
    let moves = String.Concat [| for x, y in points -> "M" + at x + " " + at y + "h0" |]
    let pen = [ "stroke", colour; "stroke-width", at diameter; "stroke-linecap", "round"; "stroke-opacity", "0.65" ]
    element "path" (("d", moves) :: pen) ""

let mark (series: int) (colour: string) (x: float, y: float) : string =
    let corners, turn, radius = [| 12, 0.0, 3.8; 4, 0.5, 4.8; 3, 0.0, 5.2; 4, 0.0, 5.0; 3, 0.5, 5.2 |][series % 5]
    let angle corner = 2.0 * Math.PI * (float corner + turn) / float corners
    area colour 1.0 [ for corner in 1..corners -> x + radius * sin (angle corner), y - radius * cos (angle corner) ]

/// A whole picture. Its title is what a screen reader says.
let document (title: string) (width: float, height: float) (parts: string list) : string =
    let frame =
        [ "xmlns", "http://www.w3.org/2000/svg"
          "viewBox", "0 0 " + at width + " " + at height
          "width", at width
          "role", "img"
          "font-family", "Helvetica, Arial, sans-serif"
          "font-size", "12"
          "fill", "#1a1a1a" ]

    element
        "svg"
        frame
        ("\n"
         + element "title" [] (Escape.xml title)
         + box "#fff" (0.0, 0.0) (width, height)
         + String.Concat parts)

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
