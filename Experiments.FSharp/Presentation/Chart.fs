/// The frame of a fit's figures. They are as wide as a phone, so that their text is never shrunk, and a page sets them side by side.
module internal Ssvh.Experiments.Chart

open Ssvh.Core.Sampling

let width: float = 400.0
let left: float = 62.0
let right: float = 388.0
let top: float = 34.0
let bottom: float = 274.0
let acrossEnds: float * float = left, right
let upEnds: float * float = bottom, top
let private margin, lineHeight = 6.0, 18.0

/// A name, and how its sample is drawn around a point.
type LegendEntry = string * (float * float -> string)

let swatch (name: string) (colour: string) : LegendEntry = name, (fun (x, y) -> Svg.box colour (x - 5.0, y - 5.0) (10.0, 10.0))

/// At most so many of the items, the same ones every time.
let sample (most: int) (items: 'Item[]) : 'Item[] =
    if items.Length <= most then
        items
    else
        RandomSource(1UL).Choose(most, items.Length) |> Array.map (fun i -> items[i])

/// A title, a body of the given height, and under it a legend in as many columns as its names allow.
let frame (title: string) (height: float) (legend: LegendEntry list) (body: string list) : string =
    let room = width - 2.0 * margin
    let widest = legend |> List.fold (fun most (name, _) -> max most (Svg.textWidth name + 28.0)) 1.0
    let columns = max (if legend.Length > 8 then 2 else 1) (int (room / widest))
    let columnWidth = min widest (room / float columns)
    let rows = (legend.Length + columns - 1) / columns

    let parts =
        [ Svg.bold (Svg.text "start" (margin, 18.0) (Svg.fit (room / 1.1) title))
          yield! body
          for index, (name, draw) in List.indexed legend do
              let x = margin + columnWidth * float (index % columns)
              let y = height + lineHeight * (float (index / columns) + 0.5)
              draw (x + 7.0, y)
              Svg.text "start" (x + 18.0, y + 4.0) (Svg.fit (columnWidth - 24.0) name) ]

    Svg.document title (width, height + lineHeight * float rows + margin) parts

/// Marks over two axes, which run between `acrossEnds` and `upEnds`.
let plot (title: string) (across: Axis) (up: Axis) (legend: LegendEntry list) (marks: string list) : string =
    let widest = across.Ticks |> List.fold (fun most (_, label) -> max most (Svg.textWidth label + 8.0)) 1.0
    let every = max 1 (int (ceil (widest * float across.Ticks.Length / (right - left))))

    [ for value, label in up.Ticks do
          Svg.line "#e4e4e4" false 1.0 [ left, up.Place value; right, up.Place value ]
          Svg.text "end" (left - 5.0, up.Place value + 4.0) label
      for index, (value, label) in List.indexed across.Ticks do
          Svg.line "#555" false 1.0 [ across.Place value, bottom; across.Place value, bottom + 4.0 ]

          if index % every = 0 then
              Svg.text "middle" (min (across.Place value) (width - Svg.textWidth label / 2.0), bottom + 17.0) label
      Svg.line "#555" false 1.0 [ left, top; left, bottom; right, bottom ]
      Svg.text "middle" ((left + right) / 2.0, bottom + 35.0) (Svg.fit (right - left) across.Title)
      Svg.upright "middle" (12.0, (top + bottom) / 2.0) (Svg.fit (bottom - top) up.Title)
      yield! marks ]
    |> frame title (bottom + 44.0) legend
