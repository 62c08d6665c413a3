namespace Ssvh.Experiments

open System
open Ssvh.Core.Numerics
open Ssvh.Experiments.Statistics

/// A method's difference from the baseline over the replicates that both finished.
type internal Paired = { Pairs: int; Difference: float; Se: float; Margin: float }

/// One metric of one method in one cell.
type internal Entry =
    {
        Cell: int
        Method: int
        Metric: int
        Sample: Description
        /// Time-outs included.
        Failed: int
        TimedOut: int
        Paired: Paired option
    }

/// A message that replicates of one method gave, with the first of them.
type internal Remark = { Method: int; IsFailure: bool; Message: string; Times: int; Cell: int; Replicate: int }

type internal Summary =
    {
        Design: Design
        Needs: Stopping.Need[]
        /// By cell, method and metric.
        Entries: Entry[][][]
        Baseline: int
        Remarks: Remark list
    }

    member this.All: Entry[] = this.Entries |> Array.collect Array.concat
    member this.Complete: bool = this.Needs |> Array.forall _.IsFinished

module internal Summaries =
    let private paired (count: int) (series: Series) (baseline: Series) =
        let differences = ResizeArray<float> count

        for replicate in 0 .. count - 1 do
            if series.Status replicate = Status.Done && baseline.Status replicate = Status.Done then
                differences.Add(series.Value replicate - baseline.Value replicate)

        let difference, se = mean (differences.ToArray())

        if differences.Count = 0 then
            None
        else
            Some
                { Pairs = differences.Count
                  Difference = difference
                  Se = se
                  Margin = se * quantile95 differences.Count }

    let isFailure (status: Status) : bool = status = Status.Failed || status = Status.TimedOut

    /// The series that speaks for a method's replicate: the first that failed, else the first.
    let spokesman (metrics: Series[]) (replicate: int) : Series =
        let mutable chosen = metrics[0]

        for index in metrics.Length - 1 .. -1 .. 0 do
            if isFailure (metrics[index].Status replicate) then
                chosen <- metrics[index]

        chosen

    let private remarks (results: Results) (needs: Stopping.Need[]) =
        [ for method in 0 .. results.Design.Methods.Length - 1 do
              let counts = Collections.Generic.OrderedDictionary<string, int[]>()

              for cell in 0 .. needs.Length - 1 do
                  let metrics = (results.Cell cell)[method]

                  for replicate in 0 .. needs[cell].Count - 1 do
                      let series = spokesman metrics replicate
                      let note = series.Note replicate

                      if note.Length > 0 then
                          if not (counts.ContainsKey note) then
                              counts[note] <- [| 0; cell; replicate; (if isFailure (series.Status replicate) then 1 else 0) |]

                          counts[note][0] <- counts[note][0] + 1

              let all =
                  [ for KeyValue(note, tally) in counts do
                        for message in (if tally[3] = 1 then [| note |] else note.Split '\n') ->
                            { Method = method
                              IsFailure = tally[3] = 1
                              Message = message
                              Times = tally[0]
                              Cell = tally[1]
                              Replicate = tally[2] } ]

              // Messages that differ only in their numbers and plurals are one kind.
              let kind remark =
                  (if remark.IsFailure then "!" else "")
                  + String.filter (fun c -> Char.IsLetter c && not ("seE".Contains c)) remark.Message

              for _, group in List.groupBy kind all do
                  { group.Head with Times = List.sumBy _.Times group } ]

    let summarise (results: Results) : Summary =
        let design = results.Design
        let needs = Array.init design.Cells.Length (Stopping.need results)

        let baseline =
            design.Methods
            |> Array.tryFindIndex (fun m -> Some m.Label = design.Report.Compare)
            |> Option.defaultValue 0

        let entry cell method metric (series: Series) =
            let count = needs[cell].Count
            let timedOut = series.Count(Status.TimedOut, 0, count)

            { Cell = cell
              Method = method
              Metric = metric
              Sample = describe (series.Values count)
              Failed = series.Count(Status.Failed, 0, count) + timedOut
              TimedOut = timedOut
              Paired = if method = baseline then None else paired count series ((results.Cell cell).[baseline].[metric]) }

        let entries = Array.zeroCreate needs.Length

        Workers.For(
            needs.Length,
            (fun cell -> entries[cell] <- results.Cell cell |> Array.mapi (fun m -> Array.mapi (entry cell m)))
        )

        { Design = design
          Needs = needs
          Entries = entries
          Baseline = baseline
          Remarks = remarks results needs }
