module Ssvh.Properties.RunnerTests

open System
open System.IO
open System.Threading
open Expecto
open Ssvh.Experiments
open Ssvh.Properties.Support

let private yaml replicates sweep methods =
    $"seed: 1\nreplicates: {replicates}\nscenario: {{n: 100}}\nsweep: {sweep}\nmethods: {methods}"

let private plain = yaml 40 "{sigma: [0.1, 0.3], k: [2, 3]}" "[ssvh, sp]"

/// Draws a normal number. `flaky` fails on the positive ones, and `slow` waits to be cancelled.
let private toy version =
    let draw (settings: Settings) (random: Ssvh.Core.Sampling.RandomSource) = settings.Number "mean" + random.NextNormal()
    let method name (fit: float -> MethodContext -> float) = Method.Create<float, float>(name, version, [], fit)

    Catalogue.Default
        .With(Scenario.Create<float, float>("toy", "1", [ Parameter.Number("mean", 0.0, -9.0, 99.0, "") ], draw, id))
        .With(method "same" (fun x _ -> x))
        .With(method "flaky" (fun x _ -> if x > 0.0 then failwith "too large" else x))
        .With(method "nan" (fun _ _ -> nan))
        .With(
            method "slow" (fun x context ->
                if context.Cancellation.WaitHandle.WaitOne 60_000 then raise (OperationCanceledException()) else x)
        )
        .With(Metric.Create<float, float>("value", "1", true, (fun _ fit -> fit)))

let private runWith (options: RunOptions) (text: string) = Studies.Run(Study.Parse(text, toy "1"), options)
let private runIn (folder: string) text = runWith (RunOptions(Folder = folder)) text
let private toyStudy replicates rest = $"replicates: {replicates}\nscenario: {{kind: toy}}\nmetrics: [value]\n{rest}"

let private figures (result: StudyResult) =
    List.sort
        [ for row in result.Rows ->
              List.sort [ for pair in row.Swept -> pair.Key, pair.Value ], row.Method, row.Count, row.Mean, row.Median ]

let private logs (folder: string) = Directory.GetFiles(Path.Combine(folder, "store"))

[<Tests>]
let running =
    testList
        "running"
        [ test "results do not depend on the workers, the order, or defaults written out" {
              let reordered =
                  (yaml 40 "{k: [3, 2], sigma: [0.30, 1e-1]}" "[sp, ssvh]").Replace("n: 100", "n: 100, noise: gaussian")

              let wanted = figures (runWith (RunOptions(Jobs = 1)) plain)
              Expect.equal (figures (runWith (RunOptions(Jobs = 5)) reordered)) wanted "summaries"
              Expect.notEqual (figures (runIn null (plain.Replace("seed: 1", "seed: 2")))) wanted "another seed"
          }

          test "failures and NaN are counted, and the rest go on" {
              use scratch = new Scratch()
              let result = runIn (scratch.Path "out") (toyStudy 200 "methods: [same, flaky, nan]")
              let counts = [ for row in result.Rows -> row.Count, row.Failed ]
              Expect.equal counts [ 200, 0; 200 - result.Rows[1].Failed, result.Rows[1].Failed; 0, 200 ] "counts"
              expectNear 25.0 (float result.Rows[1].Failed) 100.0 "failures"
              expectText (String.concat "\n" result.Notes) [ "too large"; "NaN"; "ssvh replay" ]
              expectText (result.Text + scratch.Read "out/replicates.csv") [ "[200 failed]"; "nan,1,failed,\n" ]
          }

          test "fail-fast stops at the first failure" {
              let result = runWith (RunOptions(FailFast = true, Jobs = 1)) (toyStudy 200 "methods: [flaky]")
              Expect.equal (result.Complete, result.Rows[0].Failed) (false, 1) "stopped"
          }

          test "a time limit shows as such" {
              let result = runIn null (toyStudy 2 "methods: [{method: slow, time_limit: 0.01}]")
              expectText result.Text [ "time limit" ]
          }

          test "a precision target stops each cell by itself, whatever the workers" {
              let text = toyStudy "{relative_se: 0.02, min: 20, max: 400}" "sweep: {mean: [50, 4, 0.1]}\nmethods: [same]"
              let result = runWith (RunOptions(Jobs = 3)) text
              Expect.equal (figures result) (figures (runWith (RunOptions(Jobs = 1)) text)) "summaries"
              Expect.equal (result.Rows[0].Count, result.Rows[2].Count) (20, 400) "the least and the most"
              Expect.isLessThanOrEqual result.Rows[1].MeanSe (0.02 * result.Rows[1].Mean) "the target"
              expectNear 100.0 (float result.Rows[1].Count) 190.0 "about (1 / 0.08)² replicates"
              Expect.equal (result.Text |> Seq.filter ((=) '†') |> Seq.length) 2 "one marked cell, and the caption"
          } ]

[<Tests>]
let storage =
    testList
        "storage"
        [ test "a study grows without rerunning, and keeps what it outgrew" {
              use scratch = new Scratch()
              let computed text = (runIn (scratch.Path "out") text).Computed
              Expect.equal (computed plain) 160L "first"

              Expect.equal
                  (computed (yaml 40 "{k: [3, 2], sigma: [0.3, 0.1]}" "[sp, {method: ssvh, label: a, sign: abs}]"))
                  0L
                  "reordered"

              Expect.equal
                  (computed (yaml 50 "{sigma: [0.1, 0.3, 0.5], k: [2, 3]}" "[ssvh, sp]"))
                  140L
                  "more values and replicates"

              Expect.equal (computed (yaml 40 "{sigma: [0.1]}" "[{method: ssvh, sign: raw}]")) 40L "another option"
              Expect.equal (computed plain) 0L "back again"
              Expect.equal (figures (runIn (scratch.Path "out") plain)) (figures (runIn null plain)) "unmixed"
          }

          test "a new method leaves the old ones alone, and a new version does not" {
              use scratch = new Scratch()
              let calls = ref 0

              let counted version =
                  (toy "1")
                      .With(
                          Method.Create<float, float>(
                              "counted",
                              version,
                              [],
                              (fun _ _ -> float (Interlocked.Increment &calls.contents))
                          )
                      )

              let run version methods =
                  Studies.Run(
                      Study.Parse(toyStudy 10 $"methods: {methods}", counted version),
                      RunOptions(Folder = scratch.Path "out")
                  )
                  |> ignore

                  calls.Value

              Expect.equal [ run "1" "[counted]"; run "1" "[same, counted]"; run "2" "[counted]" ] [ 10; 10; 20 ] "calls"
          }

          test "results follow an input file's contents, not its name" {
              use scratch = new Scratch()

              let scenario =
                  Scenario.Create<float, float>(
                      "file",
                      "1",
                      [ Parameter.File("path", "") ],
                      (fun s _ -> float (File.ReadAllText(s.Text "path"))),
                      id
                  )

              let run name content =
                  let text =
                      $"replicates: 3\nscenario: {{kind: file, path: '{scratch.Write(name, content)}'}}\nmethods: [same]\nmetrics: [value]"

                  let result = Studies.Run(Study.Parse(text, (toy "1").With scenario), RunOptions(Folder = scratch.Path "out"))
                  result.Computed, result.Rows[0].Mean

              Expect.equal [ run "a" "1"; run "b" "1"; run "a" "20" ] [ 3L, 1.0; 0L, 1.0; 3L, 20.0 ] "runs"
          }

          forAllSeeds "a log cut or damaged anywhere resumes to the same bytes" 8 (fun random ->
              use scratch = new Scratch()
              let folder = scratch.Path "out"
              runIn folder plain |> ignore

              let wanted, log =
                  scratch.Read "out/summary.csv" + scratch.Read "out/replicates.csv", Array.exactlyOne (logs folder)

              let bytes = (File.ReadAllBytes log)[.. 30 + random.NextInt(int (FileInfo log).Length - 60)]
              bytes[20 + random.NextInt(bytes.Length - 20)] <- '?'B
              File.WriteAllBytes(log, bytes)
              Expect.isGreaterThan (runIn folder plain).Computed 0L "redone"
              Expect.equal (scratch.Read "out/summary.csv" + scratch.Read "out/replicates.csv") wanted "files")

          test "two runs at once share a folder" {
              use scratch = new Scratch()
              Array.Parallel.iter (fun _ -> runIn (scratch.Path "out") plain |> ignore) [| 1; 2 |]
              Expect.equal (figures (Studies.Report(scratch.Path "out"))) (figures (runIn null plain)) "summaries"
          }

          for name, text in
              [ "a count", plain
                "a precision target", plain.Replace("replicates: 40", "replicates: {relative_se: 0.2, min: 10}") ] do
              test $"shards of {name} merge to the whole, and a missing one is named" {
                  use scratch = new Scratch()

                  let shard part =
                      runWith (RunOptions(Folder = scratch.Path "out", Shard = part, Shards = 3)) text |> ignore

                  List.iter shard [ 1; 3 ]
                  expectText (Seq.last (Studies.Report(scratch.Path "out")).Notes) [ "shards: 2/3" ]
                  shard 2
                  Expect.equal (figures (Studies.Report(scratch.Path "out"))) (figures (runIn null text)) "summaries"
              }

          test "a folder that ssvh did not make is left alone" {
              use scratch = new Scratch()
              scratch.Write("summary.csv", "mine") |> ignore
              expectRefusal [ "not empty" ] (fun () -> runIn (scratch.Path "") plain)
              Expect.equal (scratch.Read "summary.csv") "mine" "the file"
          } ]

[<Tests>]
let earlierFolders =
    testList
        "earlier folders"
        [ test "an unchanged study keeps the precision rule that it began with, and a changed one does not" {
              use scratch = new Scratch()
              let text = toyStudy "{relative_se: 0.5, min: 20, max: 40}" "sweep: {mean: [50]}\nmethods: [same]"

              let keepsRule text =
                  (runIn (scratch.Path "out") text).Notes |> Seq.exists _.Contains("keeps the precision rule")

              Expect.isFalse (keepsRule text) "a new folder"

              for changed in
                  [ text.Replace("[50]", "[50, 60]"); text.Replace("[same]", "[same, flaky]"); text.Replace("0.5", "0.4") ] do
                  runIn (scratch.Path "out") text |> ignore

                  scratch.Write("out/manifest.json", (scratch.Read "out/manifest.json").Replace("cautious_stop", "unknown"))
                  |> ignore

                  Expect.isTrue (keepsRule text && keepsRule text) "the same study, twice"
                  Expect.isFalse (keepsRule changed) changed
          }

          test "a report reads back all that the design says" {
              use scratch = new Scratch()

              let catalogue =
                  (toy "1")
                      .With(Metric.Estimate<float, float>("shift", "1", id, (fun fit -> Estimate(fit, 1.0))))
                      .With(Metric.Share<float, float>("positive", "1", (fun _ fit -> fit > 0.0)))

              let text =
                  "replicates: 2\nscenario: {kind: toy}\nsweep: {mean: [0.3]}\nmethods: [same, {method: flaky, time_limit: 9}]\n"
                  + "metrics: [value, shift, positive, milliseconds]\nreport: {names: {mean: μ}, unranked: same, compare: flaky}\n"
                  + "published: {label: p, values: {0.3: 1}}"

              let study = Study.Parse(text, catalogue)
              Studies.Run(study, RunOptions(Folder = scratch.Path "out")) |> ignore
              let stored () = (Manifest.read (scratch.Path "out")).Design
              Expect.equal (stored ()) (Design.Of study.Plan) "the design"

              Expect.equal
                  ((stored ()).Report.Names, (stored ()).Report.Unranked)
                  ([ "mean", "μ" ], [ "same" ])
                  "the report's keys"

              let earlier =
                  (scratch.Read "out/manifest.json").Replace("\"role\"", "\"x\"").Replace("\"0.3\"", "\"0.30000000000000004\"")

              scratch.Write("out/manifest.json", earlier) |> ignore
              Expect.equal (Array.last (stored ()).Metrics).Role RunTime "a built-in metric's role"

              Expect.equal
                  ((stored ()).Cells[0].Swept, (stored ()).Report.Published.Head.Values)
                  ([ "0.3" ], [ "0.3", 1.0 ])
                  "tidied"
          } ]
