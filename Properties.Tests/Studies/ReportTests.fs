module Ssvh.Properties.ReportTests

open System.Xml.Linq
open Expecto
open Ssvh.Experiments
open Ssvh.Properties.Support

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
              expectText (XDocument.Parse(file "figure-vertex_mse-distribution.svg").Root.Value) [ "<script>"; "a_b & 50%" ]
              expectText (file "tables.tex") [ @"a\_b \& 50\% \textbar{}\$(x)"; @"\textbf{0.0"; @"Paper &  & 0.0531 \\" ]
              expectText (file "figure-vertex_mse.tex") [ @"a\_b \& 50\% \textbar{}\$(x)"; @"\textless{}script" ]
              expectText (file "tables.md") [ @"a_b &amp; 50% \|\$(x)"; "paired difference from &lt;script" ]
              expectText (file "summary.csv") [ "sigma,method,metric,n,failed,mean,mean_se,median,median_se,mad\n"; ",'=1+1" ]
              let difference = float ((file "paired.csv").Split('\n').[1].Split(',').[5])
              expectNear 1e-12 difference (result.Rows[1].Mean - result.Rows[0].Mean) "the paired difference"
          }

          test "a shell gets each word whole" { Expect.equal (Escape.shell "it's $(x)") @"'it'\''s $(x)'" "quoted" } ]
