/// A summary as tables for programs.
module internal Ssvh.Experiments.StudyCsv

open Ssvh.Core.Files

let private start (design: Design) (csv: CsvWriter) cell method =
    for value in design.Cells[cell].Swept do
        csv.Text value |> ignore

    csv.Text design.Methods[method].Label

let private numbers (csv: CsvWriter) (values: float list) = values |> List.iter (csv.Number >> ignore)

let private byEntry path (design: Design) (columns: string list) (entries: Entry[]) (rest: CsvWriter -> Entry -> unit) =
    let row (csv: CsvWriter) index =
        let entry = entries[index]
        rest ((start design csv entry.Cell entry.Method).Text design.Metrics[entry.Metric].Name) entry

    CsvWriter.Write(path, design.SweptKeys @ [ "method"; "metric" ] @ columns, entries.Length, row)

let summary (path: string) (summary: Summary) : unit =
    let precision = if summary.Design.Replicates.IsExactly then [] else [ "precision_met" ]

    byEntry
        path
        summary.Design
        ([ "n"; "failed"; "mean"; "mean_se"; "median"; "median_se"; "mad" ] @ precision)
        summary.All
        (fun csv entry ->
            let sample, need = entry.Sample, summary.Needs[entry.Cell]
            numbers csv [ sample.Count; entry.Failed; sample.Mean; sample.MeanSe; sample.Median; sample.MedianSe; sample.Mad ]

            if not precision.IsEmpty then
                csv.Text(if need = Stopping.Finished(need.Count, true) then "true" else "false") |> ignore)

let paired (path: string) (summary: Summary) : unit =
    let columns = [ "baseline"; "n"; "difference"; "difference_se"; "lower"; "upper"; "mean_ratio"; "median_ratio" ]
    let ratio (a: float) (b: float) = if b = 0.0 then nan else a / b

    byEntry path summary.Design columns (summary.All |> Array.filter _.Paired.IsSome) (fun csv entry ->
        let pair, other = entry.Paired.Value, summary.Entries.[entry.Cell].[summary.Baseline].[entry.Metric].Sample
        csv.Text summary.Design.Methods[summary.Baseline].Label |> ignore
        numbers csv [ pair.Pairs; pair.Difference; pair.Se; pair.Difference - pair.Margin; pair.Difference + pair.Margin ]
        numbers csv [ ratio entry.Sample.Mean other.Mean; ratio entry.Sample.Median other.Median ])

let private statusName status =
    match status with
    | Status.Missing -> "missing"
    | Status.Failed -> "failed"
    | Status.TimedOut -> "timeout"
    | _ -> "ok"

let replicates (path: string) (summary: Summary) (results: Results) : unit =
    let design = summary.Design
    let firstRows = summary.Needs |> Array.scan (fun row need -> row + need.Count * design.Methods.Length) 0

    let row (csv: CsvWriter) index =
        let found = System.Array.BinarySearch(firstRows, index)
        let cell = if found >= 0 then found else ~~~found - 1

        let method, replicate =
            (index - firstRows[cell]) / summary.Needs[cell].Count, (index - firstRows[cell]) % summary.Needs[cell].Count

        let metrics = (results.Cell cell)[method]
        let status = (Summaries.spokesman metrics replicate).Status replicate
        (start design csv cell method).Number(float (replicate + 1)).Text(statusName status) |> ignore

        for series in metrics do
            csv.Number(if series.Status replicate = Status.Done then series.Value replicate else nan) |> ignore

    let header =
        design.SweptKeys
        @ [ "method"; "replicate"; "status" ]
        @ [ for metric in design.Metrics -> metric.Name ]

    CsvWriter.Write(path, header, Array.last firstRows, row)
