/// replicates.csv, which can have millions of rows. A run of rows shares its text, so only their numbers are formatted.
module internal Ssvh.Experiments.ReplicatesCsv

open System
open System.Globalization
open System.IO
open System.Text
open Ssvh.Core.Files
open Ssvh.Core.Numerics

let private rowsInRun = 8192
let private runsInFlight = 8

/// The most bytes that a number takes, with its comma.
let private numberBytes = 26

/// Consecutive replicates of one method in one cell.
type private Run = { Cell: int; Method: int; First: int; Count: int }

let private line (texts: string list) = Encoding.UTF8.GetBytes(texts |> List.map CsvText.Escape |> String.concat ",")

let private statusName (status: Status) =
    match status with
    | Status.Missing -> ",missing"
    | Status.Failed -> ",failed"
    | Status.TimedOut -> ",timeout"
    | _ -> ",ok"

let private format (results: Results) (run: Run) =
    let design = results.Design
    let metrics = (results.Cell run.Cell)[run.Method]
    let start = line (design.Cells[run.Cell].Swept @ [ design.Methods[run.Method].Label; "" ])
    let bytes = Array.zeroCreate<byte> (run.Count * (start.Length + numberBytes * (1 + metrics.Length)))
    let mutable length = 0
    let mutable written = 0

    for replicate in run.First .. run.First + run.Count - 1 do
        Buffer.BlockCopy(start, 0, bytes, length, start.Length)
        length <- length + start.Length

        (replicate + 1).TryFormat(bytes.AsSpan length, &written, ReadOnlySpan.Empty, CultureInfo.InvariantCulture)
        |> ignore

        length <- length + written

        for letter in statusName ((Remarks.representative metrics replicate).Status replicate) do
            bytes[length] <- byte letter
            length <- length + 1

        for series in metrics do
            bytes[length] <- ','B
            length <- length + 1

            if series.Status replicate = Status.Done then
                // Adding zero takes the sign off a negative zero.
                let value = series.Value replicate + 0.0

                value.TryFormat(bytes.AsSpan length, &written, ReadOnlySpan.Empty, CultureInfo.InvariantCulture)
                |> ignore

                length <- length + written

        bytes[length] <- '\n'B
        length <- length + 1

    new MemoryStream(bytes, 0, length)

let write (path: string) (summary: Summary) (results: Results) : unit =
    let design = summary.Design

    let header =
        design.SweptKeys
        @ [ "method"; "replicate"; "status" ]
        @ [ for metric in design.Metrics -> metric.Name ]

    let runs =
        [| for cell in 0 .. design.Cells.Length - 1 do
               let count = summary.Needs[cell].Count

               for method in 0 .. design.Methods.Length - 1 do
                   for first in 0..rowsInRun .. count - 1 ->
                       { Cell = cell; Method = method; First = first; Count = min rowsInRun (count - first) } |]

    let content (stream: Stream) =
        stream.Write(ReadOnlySpan(line header))
        stream.WriteByte '\n'B

        for some in Array.chunkBySize runsInFlight runs do
            let parts = Array.zeroCreate<MemoryStream> some.Length
            Workers.For(some.Length, (fun index -> parts[index] <- format results some[index]))

            for part in parts do
                part.WriteTo stream

    AtomicFile.Write(path, content)
