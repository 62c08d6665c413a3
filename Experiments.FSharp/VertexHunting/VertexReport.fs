/// The report of `ssvh vertices`.
module internal Ssvh.Experiments.VertexReport

open System.Collections.Generic
open System.Text.Json.Nodes
open Ssvh.Core.Files
open Ssvh.Core.Numerics
open Ssvh.Core.VertexHunting

type Content =
    { Points: PointTable
      Cloud: PointCloud
      Classes: IReadOnlyList<string>
      Fit: VertexFit
      Weights: Dense
      Diagnostics: JsonObject
      Warnings: IReadOnlyList<string> }

let private vertices (content: Content) =
    FitBlocks.matrix "Vertices" content.Classes content.Points.Columns (fun i j ->
        Digits.significant 4 (FitBlocks.entry content.Fit.V i j))

let private intervals (content: Content) (uncertainty: FitUncertainty) =
    let table caption columns (found: Intervals) =
        FitBlocks.matrix (caption + " of the refined fit [95% interval]") content.Classes columns (fun i j ->
            let show = Digits.toError (found.StandardError[i, j] / 3.0)
            show found.Estimate[i, j] + " [" + show found.Lower[i, j] + ", " + show found.Upper[i, j] + "]")

    [ table "Vertices" content.Points.Columns uncertainty.Vertices
      yield! Option.ofObj uncertainty.B |> Option.toList |> List.map (table "b" [| "b" |]) ]

let terminal (content: Content) : string =
    String.concat "\n" (List.map Tables.terminal [ FitBlocks.diagnostics content.Diagnostics; vertices content ])

let write (folder: OutputFolder) (content: Content) : unit =
    let cloud = content.Cloud

    let plot =
        SimplexPlot.draw
            "The points and the fitted simplex"
            cloud.X
            cloud.LabelledRows
            content.Classes
            [ content.Fit.Method, content.Fit.V ]

    [ Warnings(List.ofSeq content.Warnings)
      Figure("simplex", plot)
      Tabular(FitBlocks.diagnostics content.Diagnostics)
      Tabular(vertices content)
      yield!
          Option.ofObj content.Fit.Uncertainty
          |> Option.toList
          |> List.collect (intervals content)
          |> List.map Tabular
      Tabular(FitBlocks.sizes "points" content.Classes content.Weights) ]
    |> Page.write folder ("Vertices of " + string (System.IO.Path.GetFileName content.Points.Path))
