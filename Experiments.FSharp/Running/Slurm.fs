/// A study as a Slurm job array, then a job that merges it. Options go to sbatch as arguments, never into a script's directives.
module internal Ssvh.Experiments.Slurm

open System
open System.ComponentModel
open System.Diagnostics
open System.IO
open Ssvh.Core
open Ssvh.Core.Files

type Request =
    {
        /// The words that start this tool.
        Tool: string seq
        StudyPath: string
        Folder: string
        Shards: int
        /// More arguments for each `ssvh run`.
        RunArguments: string seq
        /// Such as --partition=short.
        SbatchArguments: string seq
        DryRun: bool
        Wait: bool
    }

let private commandLine (words: string seq) = words |> Seq.map Escape.shell |> String.concat " "

let private sbatch (arguments: string list) =
    try
        use child = nonNull (Process.Start(ProcessStartInfo("sbatch", arguments, RedirectStandardOutput = true)))
        let output = child.StandardOutput.ReadToEnd()
        child.WaitForExit()

        // With --parsable, the reply is the job's id, then perhaps a semicolon and the cluster's name.
        match output.Trim().Split(';')[0] with
        | "" -> raise (IOException("sbatch refused the job, with exit code " + string child.ExitCode))
        | job -> job
    with :? Win32Exception ->
        raise (IOException "sbatch was not found; run this on a cluster's login node, or pass --dry-run")

/// Submits the jobs, printing what it does.
let submit (study: Study) (request: Request) (print: Action<string>) : unit =
    let folder, shards = Path.GetFullPath request.Folder, string request.Shards
    InputException.ThrowUnless(not (folder.Contains '\\'), "Slurm cannot write logs to a folder with a backslash in its name")
    StudyReport.folder folder [] |> ignore

    let run =
        commandLine
            [ yield! request.Tool
              "run"
              Path.GetFullPath request.StudyPath
              "--out"
              folder
              yield! request.RunArguments ]

    let shardScript = "#!/bin/sh\nexec " + run + " --shard \"$SLURM_ARRAY_TASK_ID/" + shards + "\"\n"
    let mergeScript = "#!/bin/sh\nexec " + commandLine [ yield! request.Tool; "report"; folder ] + "\n"
    let scripts = [ "shard", shardScript; "merge", mergeScript ]
    let file (name: string) = Path.Combine(folder, "slurm", name)

    // A requeued job resumes from the store and adds to its log.
    let arguments (job: string) (log: string) (more: string list) =
        [ yield! [ "--parsable"; "--job-name=ssvh-" + job; "--requeue"; "--open-mode=append" ]
          "--output=" + (file "").Replace("%", "%%") + "/" + log
          yield! request.SbatchArguments
          yield! more
          file (job + ".sh") ]

    let array = arguments "shard" "shard-%A-%a.log" [ "--array=1-" + shards ]

    // The merge runs however the shards end, so that it can name those that are missing.
    let merge job =
        arguments "merge" "merge-%j.log" (("--dependency=afterany:" + job) :: (if request.Wait then [ "--wait" ] else []))

    if request.DryRun then
        for (name, script), call in List.zip scripts [ array; merge "ARRAY_JOB_ID" ] do
            Array.iter
                print.Invoke
                (("# " + file (name + ".sh") + "\n" + script + commandLine ("sbatch" :: call) + "\n").Split '\n')
    else
        Studies.Open(study, Design.Of study.Plan, folder, request.Shards) |> ignore
        Directory.CreateDirectory(file "") |> ignore
        scripts |> List.iter (fun (name, script) -> AtomicFile.WriteText(file (name + ".sh"), script))
        let job = sbatch array
        print.Invoke("submitted " + shards + " shards as job " + job)
        let merger = sbatch (merge job)

        print.Invoke(
            (if request.Wait then "merged by job " else "submitted the merge as job ")
            + merger
            + "; logs are in "
            + file ""
        )
