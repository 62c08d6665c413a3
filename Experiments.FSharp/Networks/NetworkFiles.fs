/// A drawn network as the files that `ssvh network` reads, with its truth.
module internal Ssvh.Experiments.NetworkFiles

open Ssvh.Core
open Ssvh.Core.Files
open Ssvh.Core.Networks

let write (folder: OutputFolder) (sample: NetworkSample) : unit =
    let input = sample.Input

    let classes =
        Option.ofObj input.ClassNames
        |> Option.fold (fun _ names -> List.ofSeq names) (List.ofArray (Wording.Numbered("class", input.K)))

    let table name (nodes: int[]) values =
        CsvWriter.WriteMatrix(folder.Output name, "id" :: classes, [| for node in nodes -> input.Network.Ids[node] |], values)

    NetworkFile.Write(folder.Output "edges.csv", input.Network)
    table "labels.csv" input.Rows input.Pi
    table "truth.csv" sample.Nodes sample.Truth

/// The paper's Figure 3; a real network has no true simplex to draw.
let figure (title: string) (sample: NetworkSample) (fits: (string * NetworkFit) list) : string option =
    sample.Frame
    |> Option.map (fun frame ->
        let simplices = ("truth", frame.TrueVertices) :: [ for label, fit in fits -> label, frame.VerticesOf fit ]
        SimplexPlot.draw title frame.Points sample.Input.Rows [] simplices)
