/// The report of `ssvh network`.
module internal Ssvh.Experiments.NetworkReport

open System.Collections.Generic
open Ssvh.Core.Files
open Ssvh.Core.Networks

let private candidates (fit: NetworkFit) =
    let rows =
        [ for score in fit.Candidates ->
              [ score.Method; Digits.fixedAt 3 score.Accuracy; Digits.fixedAt 3 score.Error; string score.Labels ] ]

    if rows.IsEmpty then
        []
    else
        [ Tables.numbers "On held-out labels" [ "method"; "accuracy"; "error"; "labels" ] rows ]

/// Each community's purest nodes and the most mixed of all, among unlabelled nodes of at least the mean degree,
/// since a node with few edges looks pure or mixed by chance.
let private extremes (analysis: NetworkAnalysis) =
    let network, shares = analysis.Estimate.Input.Network, analysis.Estimate.Pi
    let skipped = HashSet(Seq.append analysis.Estimate.Input.Rows (analysis.Estimate.Uninformed |> Seq.map _.Node))
    let leading, cut = shares.RowArgMax(), 0.999 * network.Volume / float network.NodeCount
    let largest node = FitBlocks.entry shares node leading[node]
    let purest, mixed = Array.init shares.Columns (fun _ -> PriorityQueue<int, float>()), PriorityQueue<int, float>()

    let offer (best: PriorityQueue<int, float>) most node score =
        if best.Count < most then best.Enqueue(node, score) else best.EnqueueDequeue(node, score) |> ignore

    for node in 0 .. network.NodeCount - 1 do
        if network.Degrees[node] >= cut && not (skipped.Contains node) then
            offer purest[leading[node]] 3 node (largest node + 1e-12 * network.Degrees[node])
            offer mixed 10 node -(largest node)

    let table caption (groups: PriorityQueue<int, float> seq) =
        let row node =
            let order =
                [ 0 .. shares.Columns - 1 ]
                |> List.sortByDescending (FitBlocks.entry shares node)
                |> List.truncate 3

            let parts = [ for k in order -> analysis.Classes[k] + " " + Digits.fixedAt 2 (FitBlocks.entry shares node k) ]
            [ network.Ids[node]; Digits.toError 1.0 network.Degrees[node]; String.concat ", " parts ]

        let nodes =
            [ for group in groups do
                  yield!
                      group.UnorderedItems
                      |> Seq.sortBy (fun (struct (_, score)) -> -score)
                      |> Seq.map (fun (struct (node, _)) -> node) ]

        Tables.words
            (caption + ", among unlabelled nodes of at least the mean degree")
            [ "node"; "degree"; "largest shares" ]
            (List.map row nodes)

    [ table "The purest nodes of each community" purest; table "The most mixed nodes" [ mixed ] ]

let private summary (analysis: NetworkAnalysis) =
    [ FitBlocks.diagnostics analysis.Diagnostics; FitBlocks.sizes "nodes" analysis.Classes analysis.Estimate.Pi ]

let terminal (analysis: NetworkAnalysis) : string = String.concat "\n" (List.map Tables.terminal (summary analysis))

let write (folder: OutputFolder) (analysis: NetworkAnalysis) : unit =
    let fit, geometry = analysis.Estimate, analysis.Estimate.Geometry

    let p =
        FitBlocks.matrix "P, the affinity between communities" analysis.Classes analysis.Classes (fun i j ->
            Digits.fixedAt 3 (FitBlocks.entry geometry.P i j))

    [ Warnings(List.ofSeq analysis.Warnings)
      Figure(
          "simplex",
          SimplexPlot.draw
              "The embedded nodes and their simplex"
              geometry.Points
              fit.Input.Rows
              analysis.Classes
              [ "communities", geometry.Vertices ]
      )
      yield! List.map Tabular (summary analysis @ candidates fit @ [ p ] @ extremes analysis) ]
    |> Page.write folder ("Communities of " + string (System.IO.Path.GetFileName analysis.Data.EdgesPath))
