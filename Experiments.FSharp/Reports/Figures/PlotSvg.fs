/// A plot as an SVG file, and as parts of a page that rearrange on a narrow screen.
module internal Ssvh.Experiments.PlotSvg

open System

let private fontSize = 12.0
let private lineHeight = 15.0

/// A generous width for a letter, since the reader's font is not known.
let private letterWidth = 6.9

let private number (x: float) = Digits.fixedAt 1 x
let private textWidth (text: string) = letterWidth * float (TextLines.length text)
let private wrap (width: float) (text: string) = TextLines.wrap (int (width / letterWidth)) text

let private element (name: string) (attributes: (string * string) list) (content: string) =
    let opening = "<" + name + String.Concat [ for key, value in attributes -> " " + key + "=\"" + value + "\"" ]
    if content = "" then opening + "/>\n" else opening + ">" + content + "</" + name + ">\n"

let private moved (x: float) (y: float) (more: string) (content: string) =
    element "g" [ "transform", "translate(" + number x + " " + number y + ")" + more ] content

/// Lines of text, the first on this baseline.
let private text (anchor: string) (x: float) (y: float) (lines: string list) =
    let line index content =
        element "text" [ "x", number x; "y", number (y + lineHeight * float index); "text-anchor", anchor ] (Escape.xml content)

    String.Concat(List.mapi line lines)

let private bold (content: string) = if content = "" then "" else element "g" [ "font-weight", "bold" ] content
let private through (spots: Spot list) = "M" + String.concat " " [ for spot in spots -> number spot.X + "," + number spot.Y ]

let private stroked (colour: string) (width: float) (more: (string * string) list) (path: string) =
    element "path" ([ "d", path; "fill", "none"; "stroke", "#" + colour; "stroke-width", number width ] @ more) ""

let private curve (pen: Pen) (spots: Spot list) =
    let dashes = String.concat " " [ for length in pen.Dashes -> number (1.5 * float length) ]
    stroked pen.Colour 1.5 (if pen.Dashes.IsEmpty then [] else [ "stroke-dasharray", dashes ]) (through spots)

let private symbols (pen: Pen) (spots: Spot list) =
    let outline =
        match pen.Symbol with
        | Circle -> "m-3.3 0a3.3 3.3 0 1 0 6.6 0a3.3 3.3 0 1 0 -6.6 0"
        | Square -> "m-3 -3h6v6h-6z"
        | Triangle -> "m0 -4.2l3.8 6.6h-7.6z"
        | Diamond -> "m0 -4.5l3.5 4.5l-3.5 4.5l-3.5 -4.5z"
        | Cross -> "m-3.5 -3.5l7 7m0 -7l-7 7"
        | Plus -> "m-4.5 0h9m-4.5 -4.5v9"

    let path = String.Concat [ for spot in spots -> through [ spot ] + outline ]
    let fill = if pen.IsFilled then "#" + pen.Colour else "#fff"
    element "path" [ "d", path; "fill", fill; "stroke", "#" + pen.Colour; "stroke-width", "1.3" ] ""

let private stroke (place: Spot -> Spot) (stroke: Stroke) =
    match stroke with
    | Curve(pen, spots) -> curve pen (List.map place spots)
    | Symbols(pen, spots) -> symbols pen (List.map place spots)
    | Band(pen, spots) ->
        element "path" [ "d", through (List.map place spots) + "z"; "fill", "#" + pen.Colour; "fill-opacity", "0.16" ] ""
    | Bars(pen, width, bars) -> stroked pen.Colour width [] (String.Concat [ for a, b in bars -> through [ place a; place b ] ])
    | Caption(spot, lines) ->
        text "start" ((place spot).X + 5.0) ((place spot).Y - 9.0 - lineHeight * float (lines.Length - 1)) lines

/// A drawing whose top left corner is the origin.
type private Drawing = { Width: float; Height: float; Content: string }

let private facetWidth (plot: Plot) = if plot.Facets.Length = 1 || plot.Facets.Head.TextLines.IsSome then 420.0 else 300.0

/// With a true minus sign, and a power of ten for an exponent.
let private tickLabel (tick: Tick) =
    let raised (digit: char) = if digit = '-' then '⁻' else "⁰¹²³⁴⁵⁶⁷⁸⁹"[int digit - int '0']
    let isNumber, _ = Double.TryParse(tick.Label, Globalization.CultureInfo.InvariantCulture)

    match tick.Label.Split 'e' with
    | _ when not isNumber || tick.Label.Contains '+' -> tick.Label
    | [| "1"; exponent |] -> "10" + String.map raised (exponent.Trim())
    | [| mantissa; exponent |] -> mantissa.Replace('-', '−') + "×10" + String.map raised (exponent.Trim())
    | _ -> tick.Label.Replace('-', '−')

let private axisTitle (scale: Scale) = if scale.IsLog then (scale.Title + " (log scale)").Trim() else scale.Title

/// The labels under the axis, with their height. Names too long to stand side by side are turned upright.
let private acrossLabels (scale: Scale) (placeX: float -> float) (room: float) (bottom: float) =
    let each = room / float (max 1 scale.Ticks.Length)

    let widestWord =
        scale.Ticks
        |> List.collect (fun tick -> List.ofArray (tick.Label.Split ' '))
        |> List.map textWidth
        |> List.fold max 0.0

    if widestWord <= each then
        let labels = [ for tick in scale.Ticks -> tick, wrap each (tickLabel tick) ]
        let lines = labels |> List.fold (fun most (_, label) -> max most label.Length) 1

        String.Concat [ for tick, label in labels -> text "middle" (placeX tick.At) (bottom + 17.0) label ],
        lineHeight * float lines
    else
        let stride = int (ceil (lineHeight / each))
        let longest = scale.Ticks |> List.map (fun tick -> textWidth (tickLabel tick)) |> List.max

        let upright (tick: Tick) =
            moved (placeX tick.At + 4.0) (bottom + 8.0) " rotate(-90)" (text "end" 0.0 0.0 [ tickLabel tick ])

        String.Concat [ for some in List.chunkBySize stride scale.Ticks -> upright some.Head ], longest + 4.0

let private drawFacet (width: float) (headingLines: int) (facet: Facet) =
    let height =
        match facet.TextLines with
        | Some lines -> lineHeight * float lines
        | None -> 0.58 * width

    let upTitle = wrap height (axisTitle facet.Up)
    let labelWidth = facet.Up.Ticks |> List.fold (fun most tick -> max most (textWidth (tickLabel tick))) 0.0
    let left = lineHeight * float upTitle.Length + labelWidth + 14.0
    let right = width - 16.0
    let top = lineHeight * float headingLines + 8.0
    let bottom = top + height
    let placeX x = left + (right - left) * facet.Across.Share x
    let placeY y = bottom - height * facet.Up.Share y
    let labels, labelsHeight = acrossLabels facet.Across placeX (right - left) bottom
    let acrossTitle = wrap (right - left) (axisTitle facet.Across)
    let line (x1, y1) (x2, y2) = through [ { X = x1; Y = y1 }; { X = x2; Y = y2 } ]

    let parts =
        [ bold (text "middle" (width / 2.0) 13.0 (wrap (0.88 * width) facet.Heading))
          for tick in facet.Up.Ticks do
              stroked "e4e4e4" 1.0 [] (line (left, placeY tick.At) (right, placeY tick.At))
              text "end" (left - 6.0) (placeY tick.At + 4.0) [ tickLabel tick ]
          for tick in facet.Across.Ticks do
              stroked "555" 1.0 [] (line (placeX tick.At, bottom) (placeX tick.At, bottom + 4.0))
          stroked "555" 1.0 [] (line (left, top) (left, bottom) + line (left, bottom) (right, bottom))
          labels
          text "middle" ((left + right) / 2.0) (bottom + labelsHeight + 20.0) acrossTitle
          moved 13.0 ((top + bottom) / 2.0) " rotate(-90)" (text "middle" 0.0 0.0 upTitle)
          yield! List.map (stroke (fun spot -> { X = placeX spot.X; Y = placeY spot.Y })) facet.Strokes ]

    { Width = width
      Height = bottom + labelsHeight + lineHeight * float acrossTitle.Length + 16.0
      Content = String.Concat parts }

let private drawFacets (plot: Plot) =
    let width = facetWidth plot
    let headingLines = plot.Facets |> List.map (fun facet -> (wrap (0.88 * width) facet.Heading).Length) |> List.max
    List.map (drawFacet width headingLines) plot.Facets

let private sampleWidth = 40.0

let private sample (entry: LegendEntry) =
    let line =
        if entry.HasLine then
            curve entry.Pen [ { X = 0.0; Y = 7.0 }; { X = sampleWidth - 4.0; Y = 7.0 } ]
        else
            ""

    line + symbols entry.Pen [ { X = sampleWidth / 2.0 - 2.0; Y = 7.0 } ]

/// Drawings in rows of so many, each row as tall as its tallest.
let private grid (columns: int) (drawings: Drawing list) =
    let add (above: Drawing) (row: Drawing list) =
        let placed =
            row
            |> List.mapi (fun index drawing -> moved (drawing.Width * float index) above.Height "" drawing.Content)

        { Width = max above.Width (List.sumBy _.Width row)
          Height = above.Height + List.max (List.map _.Height row)
          Content = above.Content + String.Concat placed }

    drawings |> List.chunkBySize columns |> List.fold add { Width = 0.0; Height = 0.0; Content = "" }

let private drawLegend (width: float) (legend: LegendEntry list) =
    let widest = legend |> List.fold (fun most entry -> max most (textWidth entry.Name)) 0.0
    let columns = max 1 (int (width / (widest + sampleWidth + 20.0)))
    let each = width / float columns

    let draw (entry: LegendEntry) =
        let lines = wrap (each - sampleWidth - 10.0) entry.Name

        { Width = each
          Height = lineHeight * float (max 1 lines.Length) + 3.0
          Content = moved 8.0 0.0 "" (sample entry + text "start" sampleWidth 11.0 lines) }

    grid columns (List.map draw legend)

let private svg (title: string) (more: (string * string) list) (drawing: Drawing) =
    let frame =
        [ "xmlns", "http://www.w3.org/2000/svg"
          "viewBox", "0 0 " + number drawing.Width + " " + number drawing.Height
          "role", "img"
          "font-family", "sans-serif"
          "font-size", number fontSize
          "fill", "#1a1a1a" ]

    element "svg" (frame @ more) ("\n" + element "title" [] (Escape.xml title) + drawing.Content)

let file (plot: Plot) : string =
    let facets = grid (if plot.Facets.Length = 4 || facetWidth plot > 300.0 then 2 else 3) (drawFacets plot)

    let paragraph (style: string -> string) (content: string) =
        let lines = wrap (0.92 * facets.Width) content

        { Width = facets.Width
          Height = lineHeight * float lines.Length + 10.0
          Content = style (text "start" 8.0 16.0 lines) }

    let whole =
        grid 1 [ paragraph bold plot.Title; facets; drawLegend facets.Width plot.Legend; paragraph id plot.Key ]

    let paper = element "rect" [ "width", "100%"; "height", "100%"; "fill", "#fff" ] ""
    svg plot.Title [ "width", number (max 600.0 whole.Width) ] { whole with Content = paper + whole.Content }

/// Each facet and legend entry is a box of its own, so they wrap to the screen at a legible size.
let html (plot: Plot) : string =
    let box (style: string) (content: string) = if content = "" then "" else element "div" [ "style", style ] content
    let size = if plot.Facets.Length = 1 then "560px" else number (1.04 * facetWidth plot) + "px"

    let facet (facet: Facet) drawing =
        svg (plot.Title + " " + facet.Heading) [ "style", "width:" + size + ";max-width:100%;margin:0" ] drawing

    let entry (entry: LegendEntry) =
        let drawing = { Width = sampleWidth; Height = 14.0; Content = sample entry }

        box
            "display:flex;align-items:center;overflow-wrap:anywhere"
            (svg entry.Name [ "style", "width:44px;flex:none;margin:0" ] drawing + Escape.xml entry.Name)

    element "p" [ "class", "caption" ] (Escape.xml (plot.Title + ". " + plot.Key))
    + box "display:flex;flex-wrap:wrap;align-items:flex-start" (String.Concat(List.map2 facet plot.Facets (drawFacets plot)))
    + box "display:flex;flex-wrap:wrap;gap:0 1.2em;font-size:14px" (String.Concat(List.map entry plot.Legend))
