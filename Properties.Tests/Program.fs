module Ssvh.Properties.Program

open Expecto
open Expecto.Impl

/// Expecto's own report, then why any test was skipped, and one plain line of counts.
[<EntryPoint>]
let main arguments =
    let usual, closing = TestPrinters.defaultPrinter, ResizeArray<string>()

    let summarise config (summary: TestRunSummary) =
        for test, result in summary.ignored do
            match result.result with
            | Ignored why -> closing.Add $"skipped {List.last test.name}: {why}"
            | _ -> ()

        closing.Add $"{summary.passed.Length} passed, {summary.failed.Length + summary.errored.Length} failed"
        usual.summary config summary

    let code = runTestsInAssemblyWithCLIArgs [ Printer { usual with summary = summarise }; No_Spinner ] arguments
    Seq.iter (printfn "%s") closing
    code
