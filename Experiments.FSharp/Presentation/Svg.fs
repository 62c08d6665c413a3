/// The shapes and text that fits' figures are made of.
module internal Ssvh.Experiments.Svg

open System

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
