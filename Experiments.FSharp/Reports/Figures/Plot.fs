namespace Ssvh.Experiments

open System
open System.Globalization

type internal Spot = { X: float; Y: float }

type internal MarkShape =
    | Circle
    | Square
    | Triangle
    | Diamond
    | Cross
    | Plus

/// How a series is drawn. Its symbol and dashes tell it apart without its colour.
type internal Pen =
    {
        /// As six hexadecimal digits.
        Colour: string
        Symbol: MarkShape
        IsFilled: bool
        /// Lengths on and off, in line widths; empty for a solid line.
        Dashes: int list
    }

type internal Stroke =
    /// Through the spots, with the pen's dashes.
    | Curve of Pen * Spot list
    /// The pen's symbol at each spot.
    | Symbols of Pen * Spot list
    /// A pale area with these corners.
    | Band of Pen * Spot list
    /// Solid lines of this width, each between two spots.
    | Bars of Pen * width: float * (Spot * Spot) list
    /// Lines of text that start at the spot and stand above it.
    | Caption of Spot * string list

/// One pair of axes.
type internal Facet =
    {
        Heading: string
        Across: Scale
        Up: Scale
        Strokes: Stroke list
        /// For a facet of named rows, its height in lines of text; the others have the usual shape.
        TextLines: int option
    }

type internal LegendEntry = { Name: string; Pen: Pen; HasLine: bool }

/// A study's figure, before it is SVG or LaTeX.
type internal Plot =
    {
        Title: string
        /// How to read its marks.
        Key: string
        Facets: Facet list
        Legend: LegendEntry list
    }

module internal Pens =
    /// Okabe and Ito's colours without the yellow, which stay distinct for colour-blind readers.
    let private colours = [| "0072B2"; "D55E00"; "009E73"; "CC79A7"; "E69F00"; "56B4E9"; "000000" |]

    let private symbols =
        [| Circle, true
           Square, false
           Triangle, true
           Diamond, false
           Cross, false
           Square, true
           Circle, false
           Diamond, true
           Triangle, false
           Plus, false |]

    let private dashes = [| []; [ 5; 2 ]; [ 1; 2 ]; [ 6; 2; 1; 2 ] |]

    /// Ten series differ in their symbols, and forty in symbol or dashes.
    let series (index: int) : Pen =
        let symbol, isFilled = symbols[index % symbols.Length]

        { Colour = colours[index % colours.Length]
          Symbol = symbol
          IsFilled = isFilled
          Dashes = dashes[(index % symbols.Length + index / symbols.Length) % dashes.Length] }

    /// Light enough for black marks to show on it.
    let pale: Pen = { series 0 with Colour = "56B4E9" }

    let grey (pen: Pen) : Pen = { pen with Colour = "777777" }

module internal TextLines =
    let length (text: string) : int =
        // East Asian letters are twice as wide.
        StringInfo(text).LengthInTextElements
        + (text |> String.filter (fun c -> c >= '\u2E80' && not (Char.IsSurrogate c))).Length

    let private pieces (most: int) (word: string) =
        let letters = StringInfo word
        let count = letters.LengthInTextElements
        let size = max 1 (most * count / max 1 (length word))
        [ for start in 0..size .. count - 1 -> letters.SubstringByTextElements(start, min size (count - start)) ]

    /// Lines of at most so many letters. Nothing is cut, so names that differ only in their ends still differ.
    let wrap (most: int) (text: string) : string list =
        let add (lines: string list) (word: string) =
            match lines with
            | last :: earlier when length last + 1 + length word <= most -> last + " " + word :: earlier
            | _ -> word :: lines

        (Escape.terminal text).Split ' '
        |> List.ofArray
        |> List.collect (pieces most)
        |> List.fold add []
        |> List.rev
