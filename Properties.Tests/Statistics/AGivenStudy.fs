/// Studies whose replicates a test writes out itself. This file's name puts it first in its folder.
module Ssvh.Properties.GivenStudy

open System
open Ssvh.Core.Sampling
open Ssvh.Experiments

/// Among given values, a replicate that failed, one that ran out of time, and one that the metric does not apply to.
let failed, timedOut, notApplicable = nan, infinity, -infinity

/// A design with these methods and further keys. Each method may take 50 ms.
let internal design (keys: string) (labels: string list) : Design =
    let method index label = $"{{method: knn-sp, neighbours: {index + 1}, label: '{label}', time_limit: 0.05}}"
    let text = "scenario: {n: 1000}\nmethods: [" + String.concat ", " (List.mapi method labels) + "]\n" + keys
    Design.Of (Study.Parse(text, Catalogue.Default)).Plan

/// `values` has a list for each cell, with an array for each method and then each metric.
let internal results (design: Design) (values: float[] list list) : Results =
    let results = Results design

    for cell, arrays in List.indexed values do
        for series, given in Seq.zip (Array.concat (results.Cell cell)) arrays do
            series.Reserve given.Length

            for replicate, value in Array.indexed given do
                if Double.IsNaN value then series.Set(replicate, Status.Failed, nan, "it failed")
                elif value = timedOut then series.Set(replicate, Status.TimedOut, nan, "it ran out")
                elif value = notApplicable then series.Set(replicate, Status.NotApplicable, nan, "")
                else series.Set(replicate, Status.Done, value, "")

    results

/// The same for methods a, b, c and so on, with one metric.
let internal resultsOf (keys: string) (values: float[] list list) : Results =
    let labels = List.init values.Head.Length (fun index -> string (char (int 'a' + index)))
    results (design $"replicates: {values.Head.Head.Length}\n{keys}" labels) values

let internal summaryOf (keys: string) (methods: float[] list) : Summary = Summaries.summarise (resultsOf keys [ methods ])

/// Writes the study's files, and returns a reader of them.
let internal written (scratch: Support.Scratch) (results: Results) : string -> string =
    StudyReport.write (StudyReport.folder (scratch.Path "out") []) (Summaries.summarise results) results []
    fun name -> scratch.Read("out/" + name)

/// Rows as maps from the columns' names, for tables without quoted cells.
let rows (csv: string) : Map<string, string> list =
    let lines = [ for line in csv.TrimEnd('\n').Split '\n' -> line.Split ',' ]
    [ for line in lines.Tail -> Map(Array.zip lines.Head line) ]

let expectNumbers (row: Map<string, string>) (wanted: (string * float) list) : unit =
    for column, value in wanted do
        Support.expectNear (1e-9 * max 1.0 (abs value)) (float row[column]) value column

let normals (seed: uint64) (count: int) : float[] =
    let random = RandomSource seed
    Array.init count (fun _ -> random.NextNormal())

let shifted (by: float) (values: float[]) : float[] = values |> Array.map ((+) by)
