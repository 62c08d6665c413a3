/// What runs inside a sandbox: the tests one at a time, with a line for each.
module Ssvh.Mutation.Worker

open System
open System.Diagnostics
open System.IO
open System.Text.Json
open System.Threading
open Expecto

/// Names the folder in which probes leave their numbers. Tools that a test starts inherit it.
[<Literal>]
let HitsVariable = "SSVH_MUTATION_HITS"

/// Marks the worker's own lines among the tests' output.
[<Literal>]
let Marker = "mutation-worker "

/// A test, by its place in the suite, and the seconds that it may take.
type Job = { Test: int; Limit: float }

type Outcome =
    {
        Test: int
        Name: string
        Passed: bool
        TimedOut: bool
        Seconds: float
        /// The mutants whose instruction ran, if the libraries have probes.
        Reached: int[]
    }

/// A call of `Hit` is put before each sampled instruction, to learn which tests reach it.
type Probe() =
    static let mutable seen: bool[] = Array.zeroCreate 100_000

    static member Hit(mutant: int) : unit =
        if not seen[mutant] then
            seen[mutant] <- true
            let path = Path.Combine(Environment.GetEnvironmentVariable HitsVariable, string mutant)
            File.Open(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite).Dispose()

    /// The mutants reached since the last call.
    static member Collect() : int[] =
        let files = Directory.GetFiles(Environment.GetEnvironmentVariable HitsVariable)
        Array.iter File.Delete files
        seen <- Array.zeroCreate seen.Length
        files |> Array.map (fun path -> int (Path.GetFileName path))

let private suite () =
    Impl.testFromAssembly typeof<Ssvh.Properties.Support.Scratch>.Assembly
    |> Option.get
    |> Test.toTestCodeList
    |> Array.ofList

let private nameOf (test: FlatTest) = String.concat "." test.name

let private run (tests: FlatTest[]) (job: Job) =
    let test, clock, code = tests[job.Test], Stopwatch.StartNew(), ref 1
    let quiet = [ Sequenced; No_Spinner; Printer Impl.TestPrinters.silent ]

    let work () =
        code.Value <- runTestsWithCLIArgs quiet [||] (TestLabel(nameOf test, TestCase(test.test, test.state), Normal))

    let thread = Thread(work, IsBackground = true)
    thread.Start()
    let finished = thread.Join(TimeSpan.FromSeconds job.Limit)

    { Test = job.Test
      Name = nameOf test
      Passed = finished && code.Value = 0
      TimedOut = not finished
      Seconds = clock.Elapsed.TotalSeconds
      Reached = Probe.Collect() }

/// The places of the tests whose names contain the text.
let select (text: string) : int list =
    [ for place, test in Array.indexed (suite ()) do
          if (nameOf test).Contains text then
              place ]

/// Runs the jobs that standard input lists, and then waits to be killed with whatever the tests have left running.
let serve () : unit =
    use output = new StreamWriter(Console.OpenStandardOutput(), AutoFlush = true)
    let tests = suite ()

    for job in JsonSerializer.Deserialize<Job[]>(Console.ReadLine()) do
        output.WriteLine("\n" + Marker + JsonSerializer.Serialize(run tests job))

    Console.In.ReadToEnd() |> ignore
