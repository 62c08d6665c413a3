namespace Ssvh.Experiments

open System
open System.Collections.Concurrent
open System.Diagnostics
open System.IO
open System.Text
open System.Threading

/// One running copy of a user's program.
type internal ProgramSession(command: string list, folder: string) =
    let recent = ConcurrentQueue<string>()
    let start = ProcessStartInfo(command.Head, command.Tail, WorkingDirectory = folder)

    let child =
        start.RedirectStandardInput <- true
        start.RedirectStandardOutput <- true
        start.RedirectStandardError <- true
        start.StandardInputEncoding <- UTF8Encoding false
        nonNull (Process.Start start)

    let remember (line: string | null) =
        match line with
        | null -> ()
        | text -> recent.Enqueue text

        if recent.Count > 20 then
            recent.TryDequeue() |> ignore

    do
        child.ErrorDataReceived.Add(fun line -> remember line.Data)
        child.BeginErrorReadLine()

    let kill () = child.Kill(entireProcessTree = true)

    let rec answer (cancellation: CancellationToken) =
        match child.StandardOutput.ReadLineAsync(cancellation).AsTask().GetAwaiter().GetResult() with
        | null -> raise (IOException "the program closed its output")
        | line when line.StartsWith("ssvh ", StringComparison.Ordinal) -> line.Substring 5
        | chatter ->
            remember chatter
            answer cancellation

    member _.Alive: bool = not child.HasExited

    /// Sends a request and returns the reply. Cancelling kills the program, which also frees a blocked write.
    member _.Ask(request: string, cancellation: CancellationToken) : string =
        use _ = cancellation.Register(Action kill)

        try
            child.StandardInput.Write request
            child.StandardInput.Flush()
            answer cancellation
        with :? IOException ->
            // Ctrl-C reaches the program too, and its death then is not a failure of the replicate.
            cancellation.WaitHandle.WaitOne 200 |> ignore
            cancellation.ThrowIfCancellationRequested()
            let code = if child.WaitForExit 1000 then "with exit code " + string child.ExitCode else "answering"
            kill ()
            raise (InvalidOperationException(String.Join("\n", Seq.append [ "the program stopped " + code ] recent)))

    interface IDisposable with
        member _.Dispose() =
            try
                child.StandardInput.Close()
            with :? IOException ->
                () // It has gone already.

            if not (child.WaitForExit 500) then
                kill ()

            child.Dispose()

/// A method in another language. Each worker keeps a copy running; one that dies is replaced.
type internal ExternalProgram(command: string list, folder: string) =
    let idle = ConcurrentBag<ProgramSession>()

    member _.Fit(data: obj, context: MethodContext) : obj =
        let exchange = ProgramProtocol.exchange data

        let session =
            match idle.TryTake() with
            | true, running when running.Alive -> running
            | _ -> new ProgramSession(command, folder)

        let reply =
            try
                session.Ask(ProgramProtocol.request exchange (context.Random.NextInt Int32.MaxValue), context.Cancellation)
            with _ ->
                (session :> IDisposable).Dispose()
                reraise ()

        // A limit that struck as the reply arrived has killed the program.
        if context.Cancellation.IsCancellationRequested then
            (session :> IDisposable).Dispose()
        else
            idle.Add session

        ProgramProtocol.parse exchange reply

    interface IDisposable with
        member _.Dispose() =
            for session in idle do
                (session :> IDisposable).Dispose()
