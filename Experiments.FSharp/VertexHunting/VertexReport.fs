/// The report of `ssvh vertices`.
module internal Ssvh.Experiments.VertexReport

open Ssvh.Core.Files
open Ssvh.Core.Numerics
open Ssvh.Core.VertexHunting

let private vertices (analysis: PointAnalysis) =
    FitBlocks.matrix "Vertices" analysis.Classes analysis.Data.Points.Columns (fun i j ->
        Digits.significant 4 (FitBlocks.entry analysis.Estimate.V i j))

let private intervals (analysis: PointAnalysis) (uncertainty: FitUncertainty) =
    let table caption columns (found: Intervals) =
        FitBlocks.matrix (caption + " of the refined fit [95% interval]") analysis.Classes columns (fun i j ->
            let show = Digits.toError (found.StandardError[i, j] / 3.0)
            show found.Estimate[i, j] + " [" + show found.Lower[i, j] + ", " + show found.Upper[i, j] + "]")

    [ table "Vertices" analysis.Data.Points.Columns uncertainty.Vertices
      yield! Option.ofObj uncertainty.B |> Option.toList |> List.map (table "b" [| "b" |]) ]

let terminal (analysis: PointAnalysis) : string =
    String.concat "\n" (List.map Tables.terminal [ FitBlocks.diagnostics analysis.Diagnostics; vertices analysis ])

let write (folder: OutputFolder) (analysis: PointAnalysis) : unit =
    let cloud = analysis.Data.Cloud

    let plot =
        SimplexPlot.draw
            "The points and the fitted simplex"
            cloud.X
            cloud.LabelledRows
            analysis.Classes
            [ analysis.Estimate.Method, analysis.Estimate.V ]

    [ Warnings(List.ofSeq analysis.Warnings)
      Figure("simplex", plot)
      Tabular(FitBlocks.diagnostics analysis.Diagnostics)
      Tabular(vertices analysis)
      yield!
          Option.ofObj analysis.Estimate.Uncertainty
          |> Option.toList
          |> List.collect (intervals analysis)
          |> List.map Tabular
      Tabular(FitBlocks.sizes "points" analysis.Classes (Dense.Of analysis.Weights)) ]
    |> Page.write folder ("Vertices of " + string (System.IO.Path.GetFileName analysis.Data.Points.Path))
