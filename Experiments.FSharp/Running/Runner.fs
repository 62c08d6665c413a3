namespace Ssvh.Experiments

open System
open System.Diagnostics
open System.Runtime.ExceptionServices
open System.Text
open System.Threading
open Ssvh.Core.Numerics

/// How to run a study.
[<Sealed>]
type RunOptions() =
    /// The study's folder, where results are stored and reused. With null, nothing is written.
    member val Folder: string | null = null with get, set

    /// Worker threads; results do not depend on it.
    member val Jobs: int = Environment.ProcessorCount with get, set

    /// Whether the study may start the programs that it names.
    member val AllowCommands: bool = false with get, set

    /// Whether to stop at the first failed replicate.
    member val FailFast: bool = false with get, set

    /// Whether to run stored failures and time-outs again.
    member val RetryFailed: bool = false with get, set

    /// Stops the run; finished replicates stay stored.
    member val Cancellation: CancellationToken = CancellationToken.None with get, set

    /// The part to run, from 1, and the number of parts.
    member val internal Shard: int * int = (1, 1) with get, set

    /// Told the replicates done and those planned so far, from any thread.
    member val internal Progress: Action<int64, int64> = Action<int64, int64>(fun _ _ -> ()) with get, set

/// Hands out runs of replicates to the workers.
type private Queue(ranges: (int * int * int) list, jobs: int) =
    let gate = obj ()
    let mutable rest = ranges

    /// A run of at most `size` in the same cell as the worker's last, or of 1 in a new cell, whose cost is not yet known.
    member _.Take(lastCell: int, size: int) : (int * int * int) option =
        lock gate (fun () ->
            match rest with
            | [] -> None
            | (cell, first, last) :: others ->
                let fair = if others.IsEmpty then (last - first) / jobs else size
                let stop = min last (first + (if cell = lastCell then max 1 (min size fair) else 1))
                rest <- if stop < last then (cell, stop, last) :: others else others
                Some(cell, first, stop))

/// Computes the replicates that a study's results lack, and stores them as they finish.
[<Sealed>]
type internal Runner(plan: Plan, results: Results, options: RunOptions, store: string -> unit) =
    let stop = CancellationTokenSource.CreateLinkedTokenSource options.Cancellation
    let trial = new Trial(plan, options.AllowCommands, stop.Token)
    let jobs = if plan.Timed then 1 else max 1 options.Jobs
    let mutable fault: ExceptionDispatchInfo option = None
    let mutable computed, finished, planned = 0L, 0L, 0L
    let mutable failedFast = false

    let wanted (series: Series) replicate =
        let status = series.Status replicate
        status = Status.Missing || (options.RetryFailed && Summaries.isFailure status)

    let anyWanted (metrics: Series[]) replicate = Array.exists (fun series -> wanted series replicate) metrics

    let fail (series: Series) replicate status (message: string) =
        series.Set(replicate, status, nan, message.Substring(0, min 2000 message.Length))

        if options.FailFast then
            failedFast <- true

    let record replicate method (sample: obj) attempt (metrics: Series[]) =
        for index in 0 .. metrics.Length - 1 do
            let series = metrics[index]

            match attempt with
            | _ when not (wanted series replicate) -> ()
            | RanOutOfTime ->
                fail series replicate Status.TimedOut $"the time limit of {plan.Methods[method].TimeLimit.Value} s ran out"
            | Threw error -> fail series replicate Status.Failed (error.GetType().Name + ": " + error.Message)
            | Fitted(fit, seconds) ->
                try
                    let notes = Trial.Notes(plan.Methods[method].Method.Name, fit)

                    match Trial.Measure(plan.Metrics[index], sample, fit, seconds) with
                    | ValueSome value -> series.Set(replicate, Status.Done, value, notes)
                    | ValueNone -> series.Set(replicate, Status.NotApplicable, nan, notes)
                with error ->
                    fail series replicate Status.Failed (plan.Metrics[index].Name + ": " + error.Message)

    /// In a timed study, a method that ran out of time on a cell's first three draws is not tried on the rest.
    let hopeless (metrics: Series[]) replicate = plan.Timed && replicate >= 3 && metrics[0].Count(Status.TimedOut, 0, 3) = 3

    let runReplicate cell replicate (warmUp: bool) =
        let methods = results.Cell cell

        let sample =
            try
                Ok(trial.Draw(cell, replicate))
            with error ->
                Error error

        for method in 0 .. methods.Length - 1 do
            match sample with
            | _ when not (anyWanted methods[method] replicate) -> ()
            | Error error -> record replicate method error (Threw error) methods[method]
            | Ok drawn when hopeless methods[method] replicate -> record replicate method drawn RanOutOfTime methods[method]
            | Ok drawn ->
                if warmUp then
                    trial.Fit(cell, replicate, method, drawn) |> ignore

                record replicate method drawn (trial.Fit(cell, replicate, method, drawn)) methods[method]

        Result.iter trial.Recycle sample

    let runBatch cell first last (newCell: bool) =
        let methods, records = results.Cell cell, StringBuilder()

        let pending =
            Array.concat methods
            |> Array.filter (fun series -> options.RetryFailed || series.Count(Status.Missing, first, last) > 0)

        let mutable replicate = first
        let mutable fresh = 0L

        try
            while replicate < last && not (stop.IsCancellationRequested || failedFast) do
                if Array.exists (fun series -> wanted series replicate) pending then
                    trial.Prepare cell
                    runReplicate cell replicate (plan.Timed && newCell)
                    fresh <- fresh + 1L

                replicate <- replicate + 1
        finally
            if fresh > 0L then
                for series in pending do
                    records.Append(Store.encode series first replicate) |> ignore

                store (records.ToString())

        Interlocked.Add(&computed, fresh) |> ignore
        options.Progress.Invoke(Interlocked.Add(&finished, int64 (replicate - first)), planned)

    // Batches grow to about 20 ms: long enough to hide the cost of a write, short enough that a crash loses little.
    let rec work (queue: Queue) lastCell size =
        match queue.Take(lastCell, size) with
        | Some(cell, first, last) when not (stop.IsCancellationRequested || failedFast) ->
            let start = Stopwatch.GetTimestamp()
            runBatch cell first last (cell <> lastCell)
            let each = Stopwatch.GetElapsedTime(start).TotalMilliseconds / float (last - first)
            work queue cell (int (min (20.0 / max each 0.01) (4.0 * float (last - first))))
        | _ -> ()

    let worker queue () =
        Workers.Serial <- true

        try
            work queue -1 1
        with error ->
            lock stop (fun () ->
                if not stop.IsCancellationRequested then
                    fault <- Some(ExceptionDispatchInfo.Capture error)
                    stop.Cancel())

    let runRanges (ranges: (int * int * int) list) =
        for cell, first, last in ranges do
            planned <- planned + int64 (last - first)
            results.Cell cell |> Array.iter (Array.iter _.Reserve(last))

        let queue = Queue(ranges, jobs)
        let threads = Array.init jobs (fun _ -> Thread(ThreadStart(worker queue)))
        Array.iter (fun (thread: Thread) -> thread.Start()) threads
        Array.iter (fun (thread: Thread) -> thread.Join()) threads
        fault |> Option.iter _.Throw()
        options.Cancellation.ThrowIfCancellationRequested()

    /// Each round takes the open cells, as (cell, replicates done, replicates needed), to their next checkpoint.
    let rec rounds (cells: (int * int * int) list) =
        let ranges =
            [ for cell, reached, count in cells do
                  let first, last = Stopping.share results.Design options.Shard cell count

                  if max first reached < last then
                      cell, max first reached, last ]

        if not (ranges.IsEmpty || failedFast) then
            runRanges ranges

            rounds
                [ for cell, _, last in (if plan.Replicates.IsExactly then [] else ranges) do
                      match Stopping.from results cell last with
                      | Stopping.Unfinished count -> cell, last, count
                      | Stopping.Finished _ -> () ]

    /// Returns how many replicates it computed.
    member _.Run() : int64 =
        rounds [ for cell in 0 .. plan.Cells.Length - 1 -> cell, 0, (Stopping.need results cell).Count ]
        computed

    member _.FailedFast: bool = failedFast

    interface IDisposable with
        member _.Dispose() =
            (trial :> IDisposable).Dispose()
            stop.Dispose()
