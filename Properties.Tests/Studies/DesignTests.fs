/// Sweeps, exclusions and methods' options. The expected values are worked out by hand.
module Ssvh.Properties.DesignTests

open System.IO
open Expecto
open Ssvh.Core.Files
open Ssvh.Experiments
open Ssvh.Properties.Support

/// A scenario that draws its own key `x`, and a method that returns 1000 × `whole` + `real`.
let private catalogue =
    let keys =
        [ Parameter.Number("x", 1.0, -1e6, 1e6, "")
          Parameter.Integer("m", 1, 0, 1000, "")
          Parameter.OneOf("hypothesis", [ "shift"; "null" ], "") ]

    let options = [ Parameter.Number("real", 0.0, 0.0, 100.0, ""); Parameter.Integer("whole", 0, 0, 50, "") ]
    let echo _ (context: MethodContext) = 1000.0 * context.Settings.Number "whole" + context.Settings.Number "real"

    Catalogue.Default
        .With(Scenario.Create<float, float>("toy", "1", keys, (fun settings _ -> settings.Number "x"), id))
        .With(Method.Create<float, float>("echo", "1", options, echo))
        .With(Method.Create<float, float>("reader", "1", [ Parameter.File("table", "a table") ], (fun x _ -> x)))
        .With(Metric.Create<float, float>("value", "1", true, (fun _ fit -> fit)))

let private parse (text: string) = Study.Parse(text, catalogue)
let private toy (sweep: string) (methods: string) = $"replicates: 1\nscenario: {{kind: toy}}\nsweep: {sweep}\nmethods: {methods}"
let private places (study: Study) = [ for cell in (Design.Of study.Plan).Cells -> String.concat " " cell.Swept ]
let private labels (study: Study) = [ for choice in study.Plan.Methods -> choice.Label ]
let private means (text: string) = [ for row in Studies.Run(parse text, RunOptions(Jobs = 1)).Rows -> row.Mean ]
let private methodKeys (study: Study) = [ for method in (Design.Of study.Plan).Methods -> method.Key ]
let private cellKeys (study: Study) = [ for cell in (Design.Of study.Plan).Cells -> cell.Key ]

let private errors (text: string) =
    try
        parse text |> ignore
        []
    with :? StudyException as fault ->
        List.ofSeq fault.Errors

let private sweeps =
    [ "{m: {from: 10, to: 40, count: 3, log: true}}", [ "10"; "20"; "40" ]
      "{m: {from: 1, to: 8, count: 3}}", [ "1"; "5"; "8" ]
      "{m: {from: 4, to: 2}}", [ "4"; "3"; "2" ]
      "{m: [0, {from: 10, to: 25, step: 10}]}", [ "0"; "10"; "20" ]
      "{m: [300.00000000000006]}", [ "300" ]
      "{x: {from: 0.1, to: 0.3, step: 0.1}}", [ "0.1"; "0.2"; "0.3" ]
      "{x: {from: -0.3, to: 0.1, count: 5}}", [ "-0.3"; "-0.2"; "-0.1"; "0"; "0.1" ]
      "{x: {from: 0.01, to: 0.1, count: 3, log: true}}", [ "0.01"; "0.0316228"; "0.1" ]
      "{x: {from: 1000.001, to: 1000.003, count: 3}}", [ "1000.001"; "1000.002"; "1000.003" ]
      "{x: [0.7999999999999999, 0.3333333333333333, 0.100000000001]}", [ "0.8"; "0.3333333333333333"; "0.100000000001" ]
      "{x: [~, 2], m: ~}", [ "1"; "2" ]
      "{hypothesis: [null, shift]}", [ "null"; "shift" ]
      "{x: [1, 2], m: [3, 4]}", [ "1 3"; "1 4"; "2 3"; "2 4" ]
      "[{x: 1, m: 10}, {m: 40, x: 4}]", [ "1 10"; "4 40" ]
      "[{x: 2}, {x: 3, m: [5, 6]}]", [ "2 1"; "3 5"; "3 6" ]
      "{x: [1, 2], m: [3, 4]}\nexclude: [{x: 2, m: 3.0}]", [ "1 3"; "1 4"; "2 4" ]
      "{x: [1, 2, 3], m: [3, 4]}\nexclude: [{x: [1, 3], m: 3}, {x: 2}]", [ "1 4"; "3 4" ]
      "{x: [0.1, 0.30000000000000004]}\nexclude: {x: 0.3}", [ "0.1" ]
      "{x: [1, 2]}\nexclude: []", [ "1"; "2" ]
      "{<<: [{x: [1, 2], m: 7}, {m: 8}], x: [5, 6]}", [ "5 7"; "6 7" ] ]

let private faults =
    [ toy "{x: {from: 1, count: 3}}" "[echo]", "3: the range of x needs both from and to"
      toy "{x: {from: 1, to: 2}}" "[echo]", "3: the range of x needs count or step"
      toy "{x: {from: 1, to: 2, count: 3, step: 1}}" "[echo]", "not both"
      toy "{x: {from: 0, to: 2, count: 3, log: true}}" "[echo]", "must be positive"
      toy "{x: {from: 1, to: 2, step: 1, log: true}}" "[echo]", "needs count"
      toy "{x: {from: 1, to: 2, step: 0}}" "[echo]", "a step of 0"
      toy "{x: {from: 1, to: 2, step: 1e-9}}" "[echo]", "more than 100000 values"
      toy "{x: {from: 1, to: 2, cuont: 3}}" "[echo]", "did you mean 'count'"
      toy "{m: {from: 1, to: 2, count: 3}}" "[echo]", "repeats a value"
      toy "{m: {from: 999, to: 1001}}" "[echo]", "m is '1001'"
      toy "{x: [0.3, 0.30000000000000004]}" "[echo]", "'0.3' is listed twice"
      toy "[{x: 1, m: 2}, {m: 2, x: 1}]" "[echo]", "'x = 1, m = 2' is listed twice"
      toy "[{x: 1}, 2]" "[echo]", "a cell of the sweep is '2'"
      toy "{x: [1, 2]}\nexclude: [{y: 1}]" "[echo]", "4: unknown key 'y' in exclude"
      toy "{x: [1, 2]}\nexclude: [{m: 1}]" "[echo]", "4: exclude leaves no cell"
      toy "{<<: 3}" "[echo]", "3: << needs a mapping"
      toy "{<<: {m: 1}, x: 1, x: 2}" "[echo]", "appears twice"
      toy "{x: [1, 200]}" "[{method: echo, real: {key: x}}]", "4: with x = 200, real follows x and comes to 200"
      toy "{x: [-1]}" "[{method: echo, real: {key: x}}]", "comes to -1"
      toy "{m: [50, 51]}" "[{method: echo, whole: {key: m}}]", "with m = 51"
      toy "~" "[{method: echo, real: {key: hypothesis}}]", "choose from x, m"
      toy "~" "[{method: echo, real: {times: 2}}]", "needs the key to follow"
      toy "~" "[{method: echo, real: [1, 1.0]}]", "'echo real=1' is listed twice"
      toy "~" "[{method: echo, real: [1, 101]}]", "real is '101'"
      toy "~" "[{method: echo, real: []}]", "at least one item"
      toy "~" "[{method: echo, real: {from: 1, to: 100, step: 1}, whole: {from: 1, to: 11}}]", "1100 methods"
      toy "~" "[reader]", "reader needs table"
      toy "~" "[{method: echo, expect: [scaling, rotaton]}]", "4: an expected property is 'rotaton'; did you mean 'rotation'"
      "seed: 1\nname:\u00A0a\nmethods: [sp]", "2: this line has a no-break space"
      toy "~" "~", "needs methods"
      toy "~" "[echo]\nreport: {unranked: [ecko]}", "did you mean 'echo'"
      toy "~" "[echo]\nreport: {names: {valeu: v}}", "did you mean 'value'"
      "scenario: {}\nmethods: [{method: svs, centres: {key: labelled}}]", "which has no number"
      "a: 1\nb:\n  c: 1\n\t# a remark\n\td: 2", "5: this line is indented with a tab" ]

let private field (name: string) = fieldCase ("studies/" + name + ".yaml")

[<Tests>]
let tests =
    testList
        "designs"
        [ for sweep, wanted in sweeps do
              test ("the sweep " + sweep.Replace('\n', ' ').Replace('.', '·')) {
                  let study = parse (toy sweep "[echo]")
                  Expect.equal (places study, List.ofSeq study.Warnings) (wanted, []) "the cells and the warnings"
              }

          for text, part in faults do
              test ("refused: " + part.Replace('.', '·')) {
                  let found = errors text
                  Expect.hasLength found 1 $"errors in {found}"
                  expectText found.Head [ part ]
              }

          test "a cell has the same draws however it is written" {
              let keys sweep = cellKeys (parse (toy sweep "[echo]"))
              let wanted = keys "{x: [0.1, 0.2, 0.3], m: 2}"
              Expect.equal (keys "{x: {from: 0.1, to: 0.3, count: 3}, m: 2}") wanted "a range"
              Expect.equal (keys "[{m: 2, x: 0.1}, {m: 2, x: [0.2, 0.3]}]") wanted "listed cells"
          }

          test "a listed cell falls back on the scenario, and --set fixes a key in every cell" {
              use scratch = new Scratch()
              let text = (toy "[{x: 2}, {x: 3, m: 5}]" "[echo]").Replace("toy}", "toy, m: 9}")
              let load overrides = places (Study.Load(scratch.Write("s.yaml", text), catalogue, Array.ofList overrides))
              Expect.equal (load []) [ "2 9"; "3 5" ] "as written"
              Expect.equal (load [ "scenario.m=4" ]) [ "2"; "3" ] "one key fixed"
              Expect.equal (load [ "scenario.m=4"; "scenario.x=4" ]) [ "" ] "both fixed"
              Expect.equal (load [ "scenario.m=~" ]) [ "2"; "3" ] "a key back at its default"
          }

          test "an excluded cell need not be valid, and an idle exclusion or published value is pointed out" {
              let grid = "scenario: {}\nmethods: [sp]\nsweep: {k: [3, 20], labelled: [10, 40]}\n"
              expectText (String.concat "\n" (errors grid)) [ "with k = 20, labelled = 10" ]

              let study =
                  parse (grid + "exclude:\n- {k: 20, labelled: 10}\n- {k: 4}\npublished: [{label: p, values: {5: 1, 3: ~}}]")

              Expect.equal (places study) [ "3 10"; "3 40"; "20 40" ] "the cells"
              Expect.equal study.Outline "3 cells, 1 method, 100 replicates" "the outline"

              Expect.sequenceEqual
                  study.Warnings
                  [ "study:6: this exclusion matches no cell"
                    "study:7: no cell has k = 5, so its published value is not shown" ]
                  "the warnings"
          }

          test "lists of options make a method of each combination, stored as if written out" {
              let text = toy "~" "[{method: echo, whole: [1, 2], real: {from: 0.5, to: 1, count: 2}}]"
              let names = [ "echo whole=1 real=0.5"; "echo whole=1 real=1"; "echo whole=2 real=0.5"; "echo whole=2 real=1" ]
              Expect.equal (labels (parse text)) names "the labels"
              Expect.equal (means text) [ 1000.5; 1001.0; 2000.5; 2001.0 ] "the options"
              let alone = parse (toy "~" "[{method: echo, real: 1, whole: 2}]")
              Expect.equal [ List.last (methodKeys (parse text)) ] (methodKeys alone) "the key"
              let slotted = parse (toy "~" "[{method: echo, label: 'E({real})', real: [~, 2], whole: 3}]")
              Expect.equal (labels slotted) [ "E(default)"; "E(2)" ] "a label with a slot"
          }

          test "a program's words are one value, and a list of them is several" {
              let study run = labels (parse $"scenario: {{}}\nmethods: [{{method: command, run: {run}}}]")
              Expect.equal (study "[R, null]") [ "command" ] "one"
              Expect.equal (study "[[R, a], [R, b]]") [ "command run=R a"; "command run=R b" ] "two"
          }

          test "an option follows a scenario's key" {
              let methods = "[{method: echo, real: {key: x, times: [1, 1.5]}, whole: {key: m, times: 0.5}}, echo]"
              let text = toy "[{x: 0.2, m: 5}, {x: 4, m: 8}]" methods
              Expect.equal (labels (parse text)) [ "echo real=x"; "echo real=1.5×x"; "echo" ] "the labels"
              Expect.equal (means text) [ 3000.2; 3000.3; 0.0; 4004.0; 4006.0; 0.0 ] "the options"
              Expect.hasLength (List.distinct (methodKeys (parse text))) 3 "the keys"
          }

          test "null is a default, unless it is quoted or one of a key's words" {
              let study =
                  "x-own: &a {kind: toy}\nscenario: {<<: *a, x: ~, hypothesis: null}\nseed:\nreport: NULL\n"
                  + "methods: [{method: echo, label: null}, {method: echo, label: 'null', real: Null}]"
                  |> parse

              let settings = study.Plan.Cells[0].Settings
              Expect.equal (settings.Number "x", settings.Text "hypothesis") (1.0, "null") "the keys"
              Expect.equal (labels study) [ "echo"; "null" ] "the labels"
              Expect.equal [ for metric in study.Plan.Metrics -> metric.Name ] [ "value" ] "the scenario's own first metric"
          }

          test "replay reads the stored study as the run did" {
              use scratch = new Scratch()

              let text =
                  "replicates: 1\nscenario: {n: 50, d: ~}\nsweep: {sigma: [~, 0.30000000000000004]}\n"
                  + "methods: [{method: mvt, label: ~, softness: {key: sigma}}]"

              let result = Studies.Run(parse text, RunOptions(Folder = scratch.Path "out"))
              let lines = ResizeArray<string>()

              Expect.isTrue
                  (Studies.Replay(scratch.Path "out", ReplayOptions(Cell = [| "sigma=.3" |]), System.Action<string> lines.Add))
                  "it succeeds"

              let wanted = [ "study, sigma=0.3, replicate 1"; "mvt:"; "  vertex_mse = " + (Number result.Rows[1].Mean).Show ]
              Expect.sequenceEqual (Seq.truncate 3 lines) wanted "the lines"
              expectText (scratch.Read "out/manifest.json") [ "\"softness\": \"sigma\"" ]

              for part, options in
                  [ "only 1 replicate", ReplayOptions(Replicate = 2)
                    "no method 'sp'", ReplayOptions(Methods = [| "sp" |])
                    "no cell has sigma=9", ReplayOptions(Cell = [| "sigma=9" |]) ] do
                  expectRefusal [ part ] (fun () -> Studies.Replay(scratch.Path "out", options, ignore))
          }

          test "lists and matrices are read whole" {
              use scratch = new Scratch()
              scratch.Write("v.csv", "id,x,y\na,1,2\nb,3,5\n") |> ignore

              let read kind (text: string) =
                  let parameter = Parameter.Optional("p", kind, "")
                  let check = Checker(scratch.Path "")
                  Settings([ parameter ], check.Values([ parameter ], [ "p", Yaml.Parse(text, "") ]))

              let lists kind = List.map (fun text -> (read kind text).NumberList "p")

              Expect.equal
                  (lists (Reals(1, 3)) [ "[1, 3]"; "[1, 4]"; "[]"; "2" ])
                  [ Some [| 1.0; 3.0 |]; None; None; None ]
                  "lists"

              Expect.equal (lists (RealOrReals(1, 3)) [ "[2]"; "2" ]) [ Some [| 2.0 |]; None ] "a number or a list"

              let matrices =
                  [ for text in [ "[[1, 2], [3, 5]]"; "v.csv"; "[[1, 2], [3]]" ] -> (read MatrixOrPath text).Matrix "p" ]

              let wanted = Some [| [| 1.0; 2.0 |]; [| 3.0; 5.0 |] |]
              Expect.equal matrices [ wanted; wanted; None ] "matrices"
          }

          test "the field's float grid shows 0·3, and keeps the key that it was stored under" {
              let study = Study.Load(field "float-grid")
              Expect.equal (places study) [ "0.1"; "0.2"; "0.3" ] "the columns"
              Expect.contains study.Plan.Report.Published.Head.Values ("0.3", 0.04) "the published value"
              // From the manifest that version 0.1.0 writes for this study.
              Expect.equal (List.last (cellKeys study)) "fb4edeada8b14dab" "the key"
          }

          test "the field's merge key, null and tab" {
              let merged = Study.Load(field "merge-key").Plan.Methods[1]

              Expect.equal
                  (merged.Label, merged.Options.Text "sign", merged.Options.Text "alpha")
                  ("b", "raw", "clusters")
                  "merged"

              Expect.equal (places (Study.Load(field "null"))) [ "" ] "one cell"
              expectText (errors (File.ReadAllText(field "tab"))).Head [ "study:3: "; "tab" ]
          } ]
