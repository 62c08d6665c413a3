/// Turns a study's YAML into a plan, or into every fault it has.
module internal Ssvh.Experiments.StudyFile

open System
open System.Text.RegularExpressions
open Ssvh.Core
open Ssvh.Core.Files

let private lookup (key: string) (entries: (string * YamlNode) list) = entries |> List.tryFind (fst >> (=) key) |> Option.map snd
let private optionalText (settings: Settings) key = settings.Find key |> Option.map _.Show

let private statistic (fallback: Statistic) (settings: Settings) =
    match optionalText settings "statistic" with
    | Some "mean" -> Mean
    | Some _ -> Median
    | None -> fallback

let private nothing: YamlNode = YamlMap(1, [||])

let private named (check: Checker) what (nameOf: 'Entry -> string) (entries: 'Entry list) (node: YamlNode) =
    check.Value(what, Choice(entries |> List.map nameOf |> List.distinct), node)
    |> Option.map (fun name -> entries |> List.find (fun entry -> nameOf entry = name.Show))

let private refuseRepeats (check: Checker) (advice: string) (items: (YamlNode * string) list) =
    for name, group in List.groupBy snd items do
        if group.Length > 1 then
            check.Add(fst group[1], Wording.Quote name + " is listed twice" + advice)

let private replicates (check: Checker) (shown: Settings) (node: YamlNode option) =
    match node with
    | Some(:? YamlMap as map) ->
        let rule, _ = check.Section("replicates", StudyKeys.precision, [], map)

        if rule.Integer "min" > rule.Integer "max" then
            check.Add(map, "min must not be above max")

        UntilPrecise(rule.Number "relative_se", statistic (statistic Mean shown) rule, rule.Integer "min", rule.Integer "max")
    | _ ->
        let given = check.Values([ StudyKeys.count ], [ for value in Option.toList node -> "replicates", value ])
        Exactly(Settings([ StudyKeys.count ], given).Integer "replicates")

let private sweep (check: Checker) (scenario: ScenarioParts) (fixedKeys: string list) (node: YamlNode) =
    [ for key, list in check.Entries("sweep", Some(scenario.Parameters |> List.map _.Name), node) do
          let values =
              [ for item in check.Items(key, list) do
                    for _, value in check.Values(scenario.Parameters, [ key, item ]) -> item, value ]

          refuseRepeats check "" [ for item, value in values -> item, value.Show ]

          if List.contains key fixedKeys then
              check.Add(list, key + " is both set in scenario and swept; remove one")

          key, List.map snd values ]

let private grid (check: Checker) (scenario: ScenarioParts) (scenarioNode: YamlNode) (sweepNode: YamlNode) =
    let before = check.Faults.Length

    let entries =
        check.Entries("scenario", Some("kind" :: List.map (fun (p: Parameter) -> p.Name) scenario.Parameters), scenarioNode)

    let values, axes =
        check.Values(scenario.Parameters, entries), sweep check scenario (List.map fst entries) sweepNode

    let keys, size = List.map fst axes, axes |> List.fold (fun size (_, axis) -> size * float axis.Length) 1.0

    for parameter in scenario.Parameters do
        if parameter.Kind = RequiredPath && not (List.contains parameter.Name (keys @ List.map fst entries)) then
            check.Add(scenarioNode, "this scenario needs " + parameter.Name + ": " + parameter.Help)

    if size > float Limits.GridCells then
        check.Add(sweepNode, $"the grid has {size} cells; the limit is {Limits.GridCells}")

    let points =
        if size > float Limits.GridCells || check.Faults.Length > before then
            []
        else
            List.foldBack
                (fun (_, axis) tails ->
                    [ for value in axis do
                          for tail in tails -> value :: tail ])
                axes
                [ [] ]

    let cells =
        [| for swept in points -> { Swept = swept; Settings = Settings(scenario.Parameters, List.zip keys swept @ values) } |]

    let place cell =
        String.Concat(List.map2 (fun key (value: Value) -> "with " + key + " = " + value.Show + ", ") keys cell.Swept)

    cells
    |> Seq.collect (fun cell -> scenario.Check cell.Settings |> List.map (fun problem -> problem, cell))
    |> Seq.distinctBy fst
    |> Seq.truncate 10
    |> Seq.iter (fun (problem, cell) -> check.Add(scenarioNode, place cell + problem))

    keys, cells

let private expectations (check: Checker) (node: YamlNode option) =
    match node with
    | Some(:? YamlList as list) when list.Items.Count = 0 -> []
    | None -> []
    | Some node ->
        [ for item in check.Items("expect", node) do
              for name in Option.toList (check.Value("an expected property", Phrase, item)) ->
                  { PropertyName = name.Show; ExpectedOnLine = item.Line } ]

let private methodChoice (check: Checker) (known: MethodParts list) (node: YamlNode) =
    let nameNode = if node :? YamlMap then Overrides.find "method" node else Some node

    if nameNode.IsNone then
        check.Add(node, "this entry needs method: NAME, as in {method: ssvh, sign: raw}")

    nameNode
    |> Option.bind (named check "method" (fun (m: MethodParts) -> m.Name) known)
    |> Option.map (fun method ->
        let own = List.map (fun (p: Parameter) -> p.Name) (method.Options @ StudyKeys.method)
        let entries = if node :? YamlMap then check.Entries("method " + method.Name, Some("method" :: own), node) else []

        let common =
            Settings(StudyKeys.method, check.Values(StudyKeys.method, entries |> List.filter (fst >> (<>) "expect")))

        let isCommand = method.Name = Special.CommandName

        if isCommand && (lookup "run" entries).IsNone then
            check.Add(node, "a command needs run: [PROGRAM, ARGUMENT, ...]")

        { Label = optionalText common "label" |> Option.defaultValue method.Name
          Method = method
          Options = Settings(method.Options, check.Values(method.Options, entries))
          TimeLimit =
            Option.ofNullable (common.OptionalNumber "time_limit")
            |> Option.orElse (if isCommand then Some 60.0 else None)
          Expect = expectations check (lookup "expect" entries) })

let private published (check: Checker) (swept: Parameter list) (metrics: string list) (node: YamlNode) =
    let row, entries = check.Section("published", StudyKeys.published, [ "values" ], node)

    let metric =
        lookup "metric" entries
        |> Option.bind (named check "metric" id metrics)
        |> Option.orElse (List.tryHead metrics)

    if not (row.Has "label") || row.Has "value" = (lookup "values" entries).IsSome then
        check.Add(node, "published figures need a label, and either value or values")

    let byValue =
        [ for map in Option.toList (lookup "values" entries) do
              for key, figure in check.Entries("values", None, map) do
                  let at =
                      swept
                      |> List.tryHead
                      |> Option.bind (fun p -> check.Value(p.Name, p.Kind, YamlText(figure.Line, key)))

                  match at, check.Value("a published figure", Real(-1e100, 1e100), figure) with
                  | Some at, Some(Number x) -> at.Show, x
                  | _ -> () ]

    { Label = optionalText row "label" |> Option.defaultValue ""
      Metric = defaultArg metric ""
      Values = if row.Has "value" then [ "", row.Number "value" ] else byValue }

/// Tables show what a precision target is about. The median of a share, such as coverage, is nearly always 0 or 1.
let private usualStatistic (rule: Replicates) (metrics: MetricParts list) =
    match rule with
    | UntilPrecise(_, target, _, _) -> target
    | Exactly _ -> if List.exists _.IsShare metrics then Mean else Median

let private report
    (check: Checker)
    (labels: string list)
    (figures: Published list)
    (usual: Statistic)
    (options: Settings, entries)
    =
    { Statistic = statistic usual options
      ShowMad = options.Text "spread" = "mad"
      Compare = lookup "compare" entries |> Option.bind (named check "compare" id labels)
      Slopes = options.Boolean "slopes"
      Published = figures }

let private studyName (check: Checker) (top: Settings) (entries: (string * YamlNode) list) (fallback: string) =
    match optionalText top "name", lookup "name" entries with
    | Some name, Some node when name.Trim('.', ' ') = "" || name.Length > 100 || Regex.IsMatch(name, @"[/\\\p{Cc}]") ->
        check.Add(node, "name becomes a folder's name: at most 100 characters, with no slash or control character")
        name
    | name, _ -> defaultArg name fallback

let private checkFit (check: Checker) (root: YamlNode) (plan: Plan) =
    let values =
        float plan.Cells.Length
        * float plan.Methods.Length
        * float plan.Metrics.Length
        * float plan.Replicates.Most

    if values > float Limits.StudyValues then
        check.Add(root, $"cells × methods × metrics × replicates is {values}; the limit is {Limits.StudyValues}")

    for choice in plan.Methods do
        for metric in plan.Metrics do
            if not (metric.FitType.IsAssignableFrom choice.Method.FitType) then
                check.Add(root, $"the metric {metric.Name} scores a {metric.FitType.Name}, which {choice.Label} does not return")

/// The plan is there only if the checker has no faults.
let read (check: Checker) (catalogue: Catalogue) (path: string) (folder: string) (root: YamlNode) : Plan option =
    let top, entries = check.Section("the study", StudyKeys.top, StudyKeys.sections, root)
    let section key = lookup key entries |> Option.defaultValue nothing
    let items key = lookup key entries |> Option.toList |> List.collect (fun node -> check.Items(key, node))

    for key in [ "scenario"; "methods" ] do
        if root :? YamlMap && (lookup key entries).IsNone then
            check.Add(root, "the study needs " + key)

    let kind = Overrides.find "kind" (section "scenario") |> Option.defaultValue (YamlText(1, "simplex"))
    let scenario = named check "kind" (fun (s: ScenarioParts) -> s.Name) catalogue.Scenarios kind

    let keys, cells =
        scenario |> Option.fold (fun _ s -> grid check s (section "scenario") (section "sweep")) ([], [||])

    let knownMethods = scenario |> Option.fold (fun _ s -> catalogue.MethodsFor s) catalogue.Methods
    let knownMetrics = scenario |> Option.fold (fun _ s -> catalogue.MetricsFor s) catalogue.Metrics

    let each key reader =
        items key |> List.choose (fun node -> reader node |> Option.map (fun found -> node, found))

    let methods = each "methods" (methodChoice check knownMethods)
    let listed = each "metrics" (named check "metric" (fun (m: MetricParts) -> m.Name) knownMetrics)
    refuseRepeats check "; give each its own label" [ for node, choice in methods -> node, choice.Label ]
    refuseRepeats check "" [ for node, metric in listed -> node, metric.Name ]
    let metrics = if listed.IsEmpty then List.truncate 1 knownMetrics else List.map snd listed

    let swept =
        [ for key in keys do
              yield! scenario.Value.Parameters |> List.filter (fun p -> p.Name = key) ]

    let figures = items "published" |> List.map (published check swept (metrics |> List.map _.Name))
    let shown = check.Section("report", StudyKeys.report, [], section "report")

    let name, rule =
        studyName check top entries (string (IO.Path.GetFileNameWithoutExtension path)),
        replicates check (fst shown) (lookup "replicates" entries)

    let options =
        report check [ for _, choice in methods -> choice.Label ] figures (usualStatistic rule metrics) shown

    scenario
    |> Option.map (fun scenario ->
        { Name = name
          Description = optionalText top "description" |> Option.defaultValue ""
          Seed = int64 (top.Number "seed")
          Replicates = rule
          Scenario = scenario
          SweptKeys = keys
          Cells = cells
          Methods = [| for _, choice in methods -> choice |]
          Metrics = Array.ofList metrics
          Report = options
          Source = root
          SourcePath = path
          Folder = folder })
    |> Option.filter (fun plan ->
        checkFit check root plan
        check.Faults.IsEmpty)
