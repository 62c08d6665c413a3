namespace Ssvh.Experiments

open System
open System.Collections.Concurrent
open System.Diagnostics
open System.IO
open System.Text
open System.Threading

/// One running copy of a user's program. Its output is read all the time, so that it never blocks on a full pipe.
type internal ProgramSession(command: string list, folder: string) =
    let recent = ConcurrentQueue<string>()
    let candidates = new BlockingCollection<string>()

    let child =
        ProcessStartInfo(
            command.Head,
            command.Tail,
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = UTF8Encoding false,
            StandardOutputEncoding = UTF8Encoding false,
            StandardErrorEncoding = UTF8Encoding false
        )
        |> Process.Start
        |> nonNull

    let remember (line: string) =
        recent.Enqueue(if line.Length > 300 then line.Substring(0, 300) + "..." else line)

        if recent.Count > 20 then
            recent.TryDequeue() |> ignore

    /// On a thread of its own, since the pool's threads may all be waiting for programs.
    let listen (stream: StreamReader) (hear: string -> unit) (atEnd: unit -> unit) =
        let read () =
            use _ = stream

            Seq.initInfinite (fun _ -> stream.ReadLine())
            |> Seq.takeWhile (isNull >> not)
            |> Seq.iter (nonNull >> hear)

            atEnd ()

        let thread = Thread(read, IsBackground = true)
        thread.Start()
        thread

    let errors = listen child.StandardError remember ignore

    do
        let sort (line: string) = if line.Contains "ssvh " then candidates.Add line else remember line
        listen child.StandardOutput sort candidates.CompleteAdding |> ignore

    /// Also frees a write that is blocked.
    member _.Kill() : unit = child.Kill(entireProcessTree = true)

    /// If the program has gone, its output says why.
    member _.Send(request: string) : unit =
        try
            child.StandardInput.Write request
            child.StandardInput.Flush()
        with :? IOException ->
            ()

    member _.CloseInput() : unit =
        try
            child.StandardInput.Close()
        with :? IOException ->
            () // It has gone already.

    /// The next reply, for an answer of this length; none if the output ends or the wait runs out.
    member _.NextReply(length: int, wait: TimeSpan, cancellation: CancellationToken) : Reply option =
        let mutable reply = None
        let mutable line = ""

        while reply.IsNone && candidates.TryTake(&line, int wait.TotalMilliseconds, cancellation) do
            reply <- Replies.read length line

            if reply.IsNone then
                remember line

        reply

    /// Waits a moment for a program that has closed its output.
    member _.ExitCode() : int option = if child.WaitForExit 1000 then Some child.ExitCode else None

    member _.LastOutput() : string list =
        errors.Join 200 |> ignore
        List.ofSeq recent

    member _.HasExited: bool = child.HasExited

    interface IDisposable with
        member this.Dispose() =
            this.CloseInput()

            if not (child.WaitForExit 500) then
                this.Kill()

            child.Dispose()
