/// Calls Slurm's sbatch and reads its reply.
module internal Ssvh.Experiments.Sbatch

open System.ComponentModel
open System.Diagnostics
open System.IO
open System.Text.RegularExpressions
open System.Threading

type Reply = { ExitCode: int; Output: string }

/// A job's number means something only on its own cluster.
type Job =
    { Id: string
      Cluster: string option }

    member this.Show: string = "job " + this.Id + (this.Cluster |> Option.fold (fun _ name -> " on cluster " + name) "")

/// With --parsable the reply is "ID" or "ID;CLUSTER", but sites print banners around it, and their wrappers may drop the option.
let job (reply: Reply) : Job option =
    let pattern =
        @"^\s*(?:(?<id>[0-9]+)(?:;(?<cluster>\S+))?|Submitted batch job (?<id>[0-9]+)(?: on cluster (?<cluster>\S+))?)\s*$"

    Regex.Matches(reply.Output, pattern, RegexOptions.Multiline)
    |> Seq.tryLast
    |> Option.map (fun found ->
        let cluster = found.Groups["cluster"]
        { Id = found.Groups["id"].Value; Cluster = if cluster.Success then Some cluster.Value else None })

/// Its standard error goes straight to ours.
let call (cancellation: CancellationToken) (arguments: string list) : Reply =
    let start = ProcessStartInfo("sbatch", arguments, RedirectStandardOutput = true)

    // These would make sbatch wait for the array before the merge is sent, or make the merge an array too.
    for variable in [ "SBATCH_WAIT"; "SBATCH_ARRAY_INX" ] do
        start.Environment.Remove variable |> ignore

    try
        use child = nonNull (Process.Start start)
        use _ = cancellation.Register(fun () -> child.Kill())
        let output = child.StandardOutput.ReadToEnd()
        child.WaitForExit()
        cancellation.ThrowIfCancellationRequested()
        { ExitCode = child.ExitCode; Output = output }
    with :? Win32Exception ->
        raise (IOException "sbatch was not found; run this on a cluster's login node, or pass --dry-run")
