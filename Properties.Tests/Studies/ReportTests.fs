module Ssvh.Properties.ReportTests

open System.Xml.Linq
open Expecto
open Ssvh.Core.Sampling
open Ssvh.Experiments
open Ssvh.Properties.Support

[<Tests>]
let statistics =
    testList
        "statistics"
        [ test "a small sample, worked by hand" {
              let found = Statistics.describe [| 9.0; 1.0; 4.0; 2.0 |]
              Expect.equal (found.Mean, found.Median, found.Mad) (4.0, 3.0, 1.5) "mean, median and MAD"
              expectNear 1e-12 found.MeanSe (sqrt (38.0 / 12.0)) "the mean's error"
          }

          for size in [ 25; 1500 ] do
              test $"the median's standard error is its spread, at {size} replicates" {
                  let random = RandomSource 1UL

                  let samples =
                      Array.init 600 (fun _ -> Statistics.describe (Array.init size (fun _ -> exp (random.NextNormal()))))

                  let spread = snd (Statistics.mean (samples |> Array.map _.Median)) * sqrt 600.0
                  expectNear 0.12 (Array.averageBy (fun (s: Statistics.Description) -> s.MedianSe) samples / spread) 1.0 "ratio"
              }

          test "a power law's slope, with its standard error" {
              let slope, error =
                  (Statistics.logSlope [ for x in [ exp -1.0; 1.0; exp 1.0 ] -> x, 3.0 / sqrt x, 0.3 / sqrt x ]).Value

              expectNear 1e-12 slope -0.5 "slope"
              expectNear 1e-12 error (0.1 / sqrt 2.0) "error"
          }

          test "digits are no finer than the error" {
              let cases = [ 0.05123, 0.0042; 1234.5, 27.0; 0.05123, 0.0097; -0.0004, 0.03; 3.21e-12, 4e-13; 2.0, 0.0 ]
              let wanted = [ "0.051 (0.004)"; "1230 (30)"; "0.05 (0.01)"; "0.00 (0.03)"; "3.2e-12 (4e-13)"; "2.00 (0)" ]
              Expect.equal [ for x, error in cases -> Digits.withError x error ] wanted "texts"
              Expect.equal (Digits.withError 0.144 0.99) "0.1 (1)" "a value below its error"
          } ]

[<Tests>]
let reports =
    testList
        "reports"
        [ test "names stay text in every format, and published figures and paired differences appear" {
              use scratch = new Scratch()

              let text =
                  """
replicates: 20
scenario: {n: 100}
sweep: {sigma: [0.1, 0.2]}
methods: [{method: ideal, label: "<script>"}, {method: sp, label: "a_b & 50% |$(x)"}, {method: ssvh, label: "=1+1\e[2J"}]
published: [{label: Paper, values: {0.20: 0.0531}}]"""

              let result = Studies.Run(Study.Parse(text, Catalogue.Default), RunOptions(Folder = scratch.Path "out"))
              let file name = scratch.Read("out/" + name)
              Expect.isFalse ((file "report.html" + file "tables.md").Contains "<script") "no tag"
              Expect.isFalse (result.Text.Contains '\027') "no escape code"
              expectText (XDocument.Parse(file "figure-vertex_mse.svg").Root.Value) [ "<script>"; "a_b & 50%"; "Paper" ]
              expectText (file "tables.tex") [ @"a\_b \& 50\% \textbar{}\$(x)"; @"\textbf{0.0"; @"Paper &  & 0.0531 \\" ]
              expectText (file "tables.md") [ @"a_b &amp; 50% \|\$(x)"; "paired difference from &lt;script" ]
              expectText (file "summary.csv") [ "sigma,method,metric,n,failed,mean,mean_se,median,median_se,mad\n"; ",'=1+1" ]
              let difference = float ((file "paired.csv").Split('\n').[1].Split(',').[5])
              expectNear 1e-12 difference (result.Rows[1].Mean - result.Rows[0].Mean) "the paired difference"
          }

          test "a shell gets each word whole" { Expect.equal (Escape.shell "it's $(x)") @"'it'\''s $(x)'" "quoted" } ]
