/// Measures the tests by the share of random one-line faults that they notice. docs/verify.md describes it.
module Ssvh.Mutation.Program

open System
open System.CommandLine
open System.IO
open System.Text.RegularExpressions
open Ssvh.Mutation.Campaign
open Ssvh.Mutation.Mutants

let private option (name: string) (fallback: 'Value) (help: string) =
    Option<'Value>(name, Description = help, DefaultValueFactory = (fun _ -> fallback))

let private count = option "--count" 100 "Mutants to sample; a quarter are F#"
let private seed = option "--seed" 1 "Fixes the sample"
let private jobs = option "--jobs" Environment.ProcessorCount "Mutants to test at a time"

let private files =
    option "--files" "/(Paper|Estimators|Baselines|Summaries)/" "A pattern for the source files to mutate"

let private tests = option "--tests" "" "Run only the tests whose names contain this"
let private listOnly = option "--list" false "Print the sample, and run nothing"

/// Each entry is a mutant's name, with the reason in a comment above it.
let private equivalents () = set (File.ReadAllLines(Path.Combine(root, "Mutation", "equivalent.txt")))

let private draw (parsed: ParseResult) =
    let inScope = Regex(parsed.GetValue files)
    let inLibrary = find AppContext.BaseDirectory inScope.IsMatch
    let csharp, fsharp = inLibrary "Ssvh.Core.dll", inLibrary "Ssvh.Experiments.dll"
    let wanted, seed = parsed.GetValue count, parsed.GetValue seed
    let fromFSharp = sample seed (max (wanted / 4) (wanted - csharp.Length)) fsharp
    eprintfn $"{csharp.Length} C# and {fsharp.Length} F# mutants to sample from"
    sample seed (wanted - fromFSharp.Length) csharp @ fromFSharp

let private score (label: string) (results: (Mutant * Fate) list) =
    let listed = equivalents ()
    let killed, alive = results |> List.partition (fun (_, fate) -> fate.IsKilled)
    let equivalent = alive |> List.filter (fun (mutant, _) -> listed.Contains mutant.Name) |> List.length
    printfn $"{label}: {killed.Length} of {results.Length - equivalent} killed, and {equivalent} more listed as equivalent"
    float killed.Length / float (results.Length - equivalent)

let private report (mutant: Mutant) (fate: Fate) =
    let place = $"{mutant.File}:{mutant.Line}"

    match fate with
    | Killed test -> printfn $"killed      {place}: {mutant.Change}, by {test}"
    | _ when equivalents().Contains mutant.Name -> printfn $"equivalent  {place}\n  {mutant.Name}"
    | Survived tests -> printfn $"SURVIVED    {place}, through {tests} tests\n  {mutant.Name}"
    | Unreached -> printfn $"UNREACHED   {place}\n  {mutant.Name}"

let private measure (parsed: ParseResult) =
    let mutants, jobs = draw parsed, max 1 (parsed.GetValue jobs)

    if parsed.GetValue listOnly then
        mutants |> List.iter (fun mutant -> printfn $"{mutant.File}:{mutant.Line}\n  {mutant.Name}")
        0
    else
        let surveyed = survey jobs (Worker.select (parsed.GetValue tests)) mutants
        eprintfn $"{surveyed.Length} tests pass on the unchanged code, in %.0f{surveyed |> List.sumBy _.Seconds} s"
        let results = List.zip mutants (run jobs surveyed report mutants)

        for extension, language in [ ".cs", "C#"; ".fs", "F#" ] do
            score language (results |> List.filter (fun (mutant, _) -> Path.GetExtension mutant.File = extension))
            |> ignore

        if score "all" results >= 0.9 then 0 else 1

[<EntryPoint>]
let main arguments =
    if arguments = [| "worker" |] then
        Worker.serve ()
        0
    else
        let command = RootCommand "Runs the tests against random one-line faults, and fails if they notice under 90%."
        List.iter command.Options.Add ([ count; seed; jobs; files; tests; listOnly ]: Option list)
        command.SetAction(Func<ParseResult, int> measure)
        command.Parse(arguments).Invoke()
