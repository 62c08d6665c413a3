namespace Ssvh.Experiments

open System.Collections.Generic

/// A row of summary.csv. NaN marks what too few replicates cannot give.
[<Sealed>]
type SummaryRow internal (design: Design, entry: Entry) =
    /// The cell's value of each swept key.
    member _.Swept: IReadOnlyDictionary<string, string> =
        readOnlyDict (List.zip design.SweptKeys design.Cells[entry.Cell].Swept)

    /// The method's label.
    member _.Method: string = design.Methods[entry.Method].Label

    /// The metric's name.
    member _.Metric: string = design.Metrics[entry.Metric].Name

    /// The replicates that gave a value.
    member _.Count: int = entry.Sample.Count

    /// The replicates that threw or ran out of time.
    member _.Failed: int = entry.Failed

    /// The mean.
    member _.Mean: float = entry.Sample.Mean

    /// The mean's Monte Carlo standard error.
    member _.MeanSe: float = entry.Sample.MeanSe

    /// The median.
    member _.Median: float = entry.Sample.Median

    /// The median's Monte Carlo standard error.
    member _.MedianSe: float = entry.Sample.MedianSe

    /// The median absolute deviation, not rescaled.
    member _.Mad: float = entry.Sample.Mad

/// What a run or a report found.
[<Sealed>]
type StudyResult internal (summary: Summary, computed: int64, notes: string list) =
    /// The summary, by cell, method and metric.
    member _.Rows: IReadOnlyList<SummaryRow> =
        summary.All |> Array.map (fun entry -> SummaryRow(summary.Design, entry)) :> _

    /// The tables that `ssvh run` prints.
    member _.Text: string = StudyReport.terminal summary

    /// Whether every replicate that the study needs is there.
    member _.Complete: bool = summary.Complete

    /// The replicates that this run computed, wholly or in part, and did not find stored.
    member _.Computed: int64 = computed

    /// Failures, warnings and missing parts.
    member _.Notes: IReadOnlyList<string> = Array.ofList notes

    /// Whether some method gave failures and nothing else.
    member internal _.MethodLost: bool =
        summary.All
        |> Array.groupBy _.Method
        |> Array.exists (fun (_, entries) ->
            entries |> Array.forall (fun entry -> entry.Sample.Count = 0)
            && entries |> Array.exists (fun entry -> entry.Failed > entry.TimedOut))

    member internal _.HasFailures: bool = summary.Remarks |> List.exists _.IsFailure
