/// Runs the tests against a sample of mutants.
module Ssvh.Mutation.Campaign

open System
open System.Collections.Concurrent
open System.Threading.Tasks
open Ssvh.Mutation.Mutants

type Fate =
    | Killed of test: string
    | Survived of tests: int
    | Unreached

/// Shares the items among workers that each have a sandbox, and keeps their order.
let private inSandboxes (jobs: int) (work: Sandbox -> 'Item -> 'Result) (items: 'Item list) =
    let results = Array.zeroCreate items.Length
    use queue = new BlockingCollection<int * 'Item>(ConcurrentQueue(List.indexed items))
    queue.CompleteAdding()

    let drain (sandbox: Sandbox) =
        for place, item in queue.GetConsumingEnumerable() do
            results[place] <- work sandbox item

    Task.WaitAll
        [| for _ in 1..jobs -> Task.Factory.StartNew((fun () -> using (new Sandbox()) drain), TaskCreationOptions.LongRunning) |]

    List.ofArray results

/// Runs each test once on the unchanged code, to learn its time and the mutants that it reaches. One that fails proves nothing
/// about a mutant, and is left out.
let survey (jobs: int) (tests: int list) (mutants: Mutant list) : Worker.Outcome list =
    let runPart (sandbox: Sandbox) (part: int list) =
        sandbox.InstallProbes mutants
        let outcomes = List.ofSeq (sandbox.Run [ for test in part -> { Test = test; Limit = 600.0 } ])

        if outcomes.Length < part.Length then
            failwith $"the tests crashed on the unchanged code, after {outcomes.Length} of {part.Length}"

        outcomes

    let parts = tests |> List.groupBy (fun test -> test % jobs) |> List.map snd
    let passed, failed = inSandboxes jobs runPart parts |> List.concat |> List.partition _.Passed

    for outcome in failed do
        eprintfn $"left out, since it fails on the unchanged code: {outcome.Name}"

    passed

/// Only the tests that reach the mutant run, up to the first failure. Those that are quick and reach little else go first.
let private fateOf (surveyed: Worker.Outcome list) (sandbox: Sandbox) (number: int) (mutant: Mutant) =
    let tests =
        surveyed
        |> List.filter (fun test -> Array.contains number test.Reached)
        |> List.sortBy (fun test -> (0.02 + test.Seconds) * float test.Reached.Length)

    if tests.IsEmpty then
        Unreached
    else
        sandbox.Install mutant
        let outcomes = sandbox.Run [ for test in tests -> { Test = test.Test; Limit = 20.0 + 5.0 * test.Seconds } ]
        let passed = ref 0

        let failure =
            outcomes
            |> Seq.tryFind (fun outcome ->
                if outcome.Passed then
                    passed.Value <- passed.Value + 1

                not outcome.Passed)

        match failure with
        | Some outcome when outcome.TimedOut -> Killed(outcome.Name + " (out of time)")
        | Some outcome -> Killed outcome.Name
        | None when passed.Value < tests.Length -> Killed(tests[passed.Value].Name + " (crashed)")
        | None -> Survived tests.Length

/// Each mutant's fate, which is also reported as soon as it is known.
let run (jobs: int) (surveyed: Worker.Outcome list) (report: Mutant -> Fate -> unit) (mutants: Mutant list) : Fate list =
    let settle sandbox (number, mutant) =
        let fate = fateOf surveyed sandbox number mutant
        lock Console.Out (fun () -> report mutant fate)
        fate

    inSandboxes jobs settle (List.indexed mutants)
