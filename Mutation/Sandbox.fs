namespace Ssvh.Mutation

open System
open System.Diagnostics
open System.IO
open System.Text.Json
open Mono.Cecil
open Mono.Cecil.Cil
open Ssvh.Mutation.Mutants

/// A temporary copy of this program's folder, which holds the libraries, the tool and the tests.
type Sandbox() =
    let original = AppContext.BaseDirectory
    let folder = Directory.CreateTempSubdirectory("ssvh-mutation").FullName
    let hits = Directory.CreateDirectory(Path.Combine(folder, "hits")).FullName

    do
        for file in Directory.GetFiles(original, "*", SearchOption.AllDirectories) do
            let copy = Path.Combine(folder, Path.GetRelativePath(original, file))
            Directory.CreateDirectory(Path.GetDirectoryName copy) |> ignore
            File.Copy(file, copy)

        // Without its list of dependencies, the tool may load the probes from beside it.
        File.Delete(Path.Combine(folder, "ssvh.deps.json"))

    /// The instruction becomes the probe and a copy follows it, so that jumps to it meet the probe.
    let probe (number: int) (method: MethodDefinition) (instruction: Instruction) =
        let hit = method.Module.ImportReference(typeof<Worker.Probe>.GetMethod(nameof Worker.Probe.Hit))
        let copy = Instruction.Create(OpCodes.Nop, OpCode = instruction.OpCode, Operand = instruction.Operand)
        instruction.OpCode <- OpCodes.Ldc_I4
        instruction.Operand <- number
        method.Body.GetILProcessor().InsertAfter(instruction, copy)
        method.Body.GetILProcessor().InsertAfter(instruction, Instruction.Create(OpCodes.Call, hit))

    let install (mutants: Mutant list) edit =
        for library in Sandbox.Libraries do
            if mutants |> List.exists (fun mutant -> mutant.Library = library) then
                rewrite original folder library mutants edit
            else
                File.Copy(Path.Combine(original, library), Path.Combine(folder, library), overwrite = true)

    static member Libraries: string list = [ "Ssvh.Core.dll"; "Ssvh.Experiments.dll" ]

    member _.InstallProbes(mutants: Mutant list) : unit = install mutants probe

    member _.Install(mutant: Mutant) : unit =
        install [ mutant ] (fun _ method instruction -> (Operators.changeOf instruction).Value.Apply method instruction)

    /// The jobs' outcomes as they come; fewer if the worker dies. Leaving the sequence ends the worker.
    member _.Run(jobs: Worker.Job list) : Worker.Outcome seq =
        seq {
            let start = ProcessStartInfo("dotnet", [ Path.Combine(folder, "Ssvh.Mutation.dll"); "worker" ])
            start.RedirectStandardInput <- true
            start.RedirectStandardOutput <- true
            start.RedirectStandardError <- true
            start.Environment[Worker.HitsVariable] <- hits

            // A mutant may ask for any amount of memory; this is 3 GiB.
            start.Environment["DOTNET_GCHeapHardLimit"] <- "C0000000"
            use worker = Process.Start start
            worker.BeginErrorReadLine()

            try
                worker.StandardInput.WriteLine(JsonSerializer.Serialize(Array.ofList jobs))

                yield!
                    Seq.initInfinite (fun _ -> worker.StandardOutput.ReadLine())
                    |> Seq.takeWhile (isNull >> not)
                    |> Seq.filter _.StartsWith(Worker.Marker, StringComparison.Ordinal)
                    |> Seq.map (fun line -> JsonSerializer.Deserialize<Worker.Outcome>(line.Substring Worker.Marker.Length))
                    |> Seq.truncate jobs.Length
            finally
                worker.Kill(entireProcessTree = true)
                worker.WaitForExit(TimeSpan.FromSeconds 10.0) |> ignore
        }

    interface IDisposable with
        member _.Dispose() = Directory.Delete(folder, recursive = true)
