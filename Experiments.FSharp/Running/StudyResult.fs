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
    member _.Count: int = entry.Finished

    /// The replicates that threw or ran out of time.
    member _.Failed: int = entry.Failed

    /// The mean.
    member _.Mean: float = entry.Mean.Value

    /// The mean's Monte Carlo standard error.
    member _.MeanSe: float = entry.Sample.Moments.MeanSe

    /// The median.
    member _.Median: float = entry.Median.Value

    /// The median's Monte Carlo standard error.
    member _.MedianSe: float = entry.Median.Se

    /// The median absolute deviation, not rescaled.
    member _.Mad: float = entry.Sample.Mad

    /// Whether the method cannot be told from the best, so that tables show it in bold.
    member _.IsBest: bool = entry.IsBest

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

    /// Figures not to be trusted, failures, warnings and missing parts.
    member _.Notes: IReadOnlyList<string> = Array.ofList (StudyNotes.cautions summary @ notes)

    /// Whether some method gave failures and nothing else.
    member _.MethodLost: bool =
        summary.All
        |> Array.groupBy _.Method
        |> Array.exists (fun (_, entries) ->
            entries |> Array.forall (fun entry -> entry.Finished = 0)
            && entries |> Array.exists (fun entry -> entry.Failed > entry.TimedOut))

    /// Whether any replicate failed or ran out of time.
    member _.HasFailures: bool = summary.Remarks |> List.exists _.IsFailure
