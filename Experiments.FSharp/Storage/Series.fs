namespace Ssvh.Experiments

open System
open System.Collections.Generic

/// What became of a replicate. The numbers are stored.
type internal Status =
    | Missing = 0uy
    | Done = 1uy
    | Failed = 2uy
    | TimedOut = 3uy
    | NotApplicable = 4uy

/// One metric of one method in one cell, over its replicates. Threads may write different replicates at once.
[<Sealed>]
type internal Series(key: string) =
    // Messages that differ in every replicate must not fill the memory; a replay shows any one in full.
    let mostNotes = 200
    let noteIndex = Dictionary<string, int>()
    let mutable texts = [| "" |]
    let mutable values: float[] = [||]
    let mutable statuses: Status[] = [||]
    let mutable notes: byte[] = [||]

    let indexOf (note: string) =
        lock noteIndex (fun () ->
            let kept = if noteIndex.Count < mostNotes || noteIndex.ContainsKey note then note else "other messages"

            if noteIndex.TryAdd(kept, texts.Length) then
                texts <- Array.append texts [| kept |]

            byte noteIndex[kept])

    member _.Key: string = key

    /// Makes room; call it only while no thread is writing.
    member _.Reserve(count: int) : unit =
        if count > values.Length then
            let size = max count (values.Length + values.Length / 4)
            Array.Resize(&values, size)
            Array.Resize(&statuses, size)
            Array.Resize(&notes, size)

    member _.Status(replicate: int) : Status = if replicate < statuses.Length then statuses[replicate] else Status.Missing
    member _.Value(replicate: int) : float = values[replicate]

    /// An error, or the warnings of a fit, one a line.
    member _.Note(replicate: int) : string = if replicate < notes.Length then texts[int notes[replicate]] else ""

    member _.Set(replicate: int, status: Status, value: float, note: string) : unit =
        values[replicate] <- value
        notes[replicate] <- if note.Length = 0 then 0uy else indexOf note
        statuses[replicate] <- status

    member _.Count(status: Status, first: int, last: int) : int =
        let mutable count = if status = Status.Missing then max 0 (last - max first statuses.Length) else 0

        for replicate in first .. min last statuses.Length - 1 do
            if statuses[replicate] = status then
                count <- count + 1

        count

    /// The values of those among the first replicates that have one.
    member this.Values(count: int) : float[] =
        let found = Array.zeroCreate (this.Count(Status.Done, 0, count))
        let mutable next = 0

        for replicate in 0 .. min count statuses.Length - 1 do
            if statuses[replicate] = Status.Done then
                found[next] <- values[replicate]
                next <- next + 1

        found

/// A design's series, by cell, method and metric. Entries with one key share a series.
[<Sealed>]
type internal Results(design: Design) =
    let byKey = Dictionary<string, Series>()

    let series key =
        byKey.TryAdd(key, Series key) |> ignore
        byKey[key]

    let cells =
        Array.init design.Cells.Length (fun c ->
            Array.init design.Methods.Length (fun m ->
                Array.init design.Metrics.Length (fun j -> series (design.SeriesKey(c, m, j)))))

    member _.Design: Design = design

    /// By method, then metric.
    member _.Cell(cell: int) : Series[][] = cells[cell]

    member _.Find(key: string) : Series option = if byKey.ContainsKey key then Some byKey[key] else None

    member _.Complete(cell: int, first: int, last: int) : bool =
        cells[cell]
        |> Array.forall (Array.forall (fun series -> series.Count(Status.Missing, first, last) = 0))
