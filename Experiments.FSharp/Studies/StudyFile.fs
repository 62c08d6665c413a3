/// Turns a study's YAML into a plan, or into every fault it has.
module internal Ssvh.Experiments.StudyFile

open System
open System.Text.RegularExpressions
open Ssvh.Core
open Ssvh.Core.Files

let private optionalText (settings: Settings) key = settings.Find key |> Option.map _.Show

let private statistic (fallback: Statistic) (settings: Settings) =
    match optionalText settings "statistic" with
    | Some "mean" -> Mean
    | Some _ -> Median
    | None -> fallback

let private nothing: YamlNode = YamlMap(1, [||])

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

let private publishedValues (check: Checker) (scenario: ScenarioParts option) (swept: Sweep.Grid) (values: YamlNode) =
    let columns =
        set
            [ for cell in swept.Points do
                  for value in List.truncate 1 cell.Swept -> value.Label ]

    let parameter =
        scenario
        |> Option.bind (fun s -> s.Parameters |> List.tryFind (fun p -> Some p.Name = List.tryHead swept.Keys))

    if swept.Keys.IsEmpty then
        check.Warn(values, "nothing is swept, so these published values are not shown; give value instead")

    [ for key, figure in check.Entries("values", None, values) |> List.filter (snd >> Nodes.isBlank >> not) do
          let at = parameter |> Option.bind (fun p -> check.Value(p.Name, p.Kind, YamlText(figure.Line, key)))

          match at, check.Value("a published figure", Real(-1e100, 1e100), figure) with
          | Some at, Some(Number x) ->
              if not (columns.Contains at.Label) then
                  check.Warn(figure, $"no cell has {swept.Keys.Head} = {at.Label}, so its published value is not shown")

              at.Label, x
          | _ -> () ]

let private published (check: Checker) (readValues: YamlNode -> (string * float) list) (metrics: string list) (node: YamlNode) =
    let row, entries = check.Section("published", StudyKeys.published, [ "values" ], node)
    let values = Nodes.lookup "values" entries

    let metric =
        Nodes.lookup "metric" entries
        |> Option.bind (fun name -> check.Named("metric", id, metrics, name))
        |> Option.orElse (List.tryHead metrics)

    if not (row.Has "label") || row.Has "value" = values.IsSome then
        check.Add(node, "published figures need a label, and either value or values")

    { Label = optionalText row "label" |> Option.defaultValue ""
      Metric = defaultArg metric ""
      Values =
        if row.Has "value" then
            [ "", row.Number "value" ]
        else
            List.collect readValues (Option.toList values) }

/// Tables show what a precision target is about. The median of a share, such as coverage, is nearly always 0 or 1.
let private usualStatistic (rule: Replicates) (metrics: MetricParts list) =
    match rule with
    | UntilPrecise(_, target, _, _) -> target
    | Exactly _ ->
        if metrics |> List.exists (fun metric -> metric.IsShare || metric.Role = EstimateError) then
            Mean
        else
            Median

let private displayNames (check: Checker) (nameable: string list) (node: YamlNode) =
    [ for key, name in check.Entries("names", Some nameable, node) |> List.filter (snd >> Nodes.isBlank >> not) do
          for text in Option.toList (check.Value("the name of " + key, Phrase, name)) -> key, text.Show ]

let private studyName (check: Checker) (top: Settings) (entries: (string * YamlNode) list) (fallback: string) =
    match optionalText top "name", Nodes.lookup "name" entries with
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

/// Without a list, a study has the scenario's first metric. Every scenario has a run time, so that comes last.
let private metrics (check: Checker) (known: MetricParts list) (listed: YamlNode list) =
    let chosen =
        [ for node in listed do
              for metric in Option.toList (check.Named("metric", (fun (m: MetricParts) -> m.Name), known, node)) -> node, metric ]

    check.RefuseRepeats("", [ for node, metric in chosen -> node, metric.Name ])
    let usual = known |> List.sortBy _.Role.IsRunTime |> List.truncate 1

    (if chosen.IsEmpty then usual else List.map snd chosen)
    |> List.collect (fun metric -> metric :: metric.Companions)

let private withoutOwnKeys (root: YamlNode) : YamlNode =
    match root with
    | :? YamlMap as map ->
        let isOurs (struct (key: YamlText, _)) = not (key.Text.StartsWith(StudyKeys.ownPrefix, StringComparison.Ordinal))
        YamlMap(map.Line, map.Entries |> Seq.filter isOurs |> Array.ofSeq)
    | _ -> root

/// The full paths of the study's plug-ins, which must be loaded before the rest can be read.
let plugins (check: Checker) (root: YamlNode) : string list =
    [ for node in check.OptionalItems("plugins", Nodes.entries root) do
          match check.Value("plugins", RequiredPath, node) with
          | Some(Input(_, path)) -> path
          | _ -> () ]
    |> List.distinct

/// The plan is there only if the checker has no faults.
let read (check: Checker) (catalogue: Catalogue) (path: string) (folder: string) (root: YamlNode) : Plan option =
    let top, entries = check.Section("the study", StudyKeys.top, StudyKeys.sections, withoutOwnKeys root)
    let section key = Nodes.lookup key entries |> Option.defaultValue nothing

    let items key =
        Nodes.lookup key entries |> Option.toList |> List.collect (fun node -> check.Items(key, node))

    if root :? YamlMap && (Overrides.find "scenario" root).IsNone then
        check.Add(root, "the study needs scenario")

    if root :? YamlMap && (Nodes.lookup "methods" entries).IsNone then
        check.Add(root, "the study needs methods")

    let kind = Nodes.find "kind" (section "scenario") |> Option.defaultValue (YamlText(1, "simplex"))
    let scenario = check.Named("kind", (fun (s: ScenarioParts) -> s.Name), catalogue.Scenarios, kind)

    let swept: Sweep.Grid =
        match scenario with
        | Some known -> Sweep.read check known (section "scenario") (section "sweep") (check.OptionalItems("exclude", entries))
        | None -> { Keys = []; Points = [||] }

    let methods =
        [ for node in items "methods" do
              for choice in MethodEntry.read check catalogue scenario swept node -> node, choice ]

    let labels = [ for _, choice in methods -> choice.Label ]
    check.RefuseRepeats("; give each its own label", [ for node, choice in methods -> node, choice.Label ])

    let measured =
        metrics check (scenario |> Option.fold (fun _ s -> catalogue.MetricsFor s) catalogue.Metrics) (items "metrics")

    let metricNames = measured |> List.map _.Name
    let shown, reportEntries = check.Section("report", StudyKeys.report, [ "names"; "unranked" ], section "report")
    let rule = replicates check shown (Nodes.lookup "replicates" entries)
    let name = studyName check top entries (string (IO.Path.GetFileNameWithoutExtension path))

    // With --set, a key that the file sweeps may be fixed, so any of the scenario's keys may have a name.
    let nameable = metricNames @ (scenario |> Option.fold (fun _ s -> s.Parameters |> List.map _.Name) [])

    let report =
        { Statistic = statistic (usualStatistic rule measured) shown
          ShowMad = shown.Text "spread" = "mad"
          Compare =
            Nodes.lookup "compare" reportEntries
            |> Option.bind (fun node -> check.Named("compare", id, labels, node))
          Slopes = shown.Boolean "slopes"
          Published =
            check.OptionalItems("published", entries)
            |> List.map (published check (publishedValues check scenario swept) metricNames)
          Names = Nodes.lookup "names" reportEntries |> Option.toList |> List.collect (displayNames check nameable)
          Unranked =
            check.OptionalItems("unranked", reportEntries)
            |> List.choose (fun node -> check.Named("unranked", id, labels, node)) }

    scenario
    |> Option.map (fun scenario ->
        { Name = name
          Description = optionalText top "description" |> Option.defaultValue ""
          Seed = int64 (top.Number "seed")
          Replicates = rule
          Scenario = scenario
          SweptKeys = swept.Keys
          Cells = swept.Points
          Methods = [| for _, choice in methods -> choice |]
          Metrics = Array.ofList measured
          Report = report
          Catalogue = catalogue
          Warnings = [ for line, cause in check.Warnings -> Plan.Place(path, line) + cause ]
          Source = root
          SourcePath = path
          Folder = folder })
    |> Option.filter (fun plan ->
        checkFit check root plan
        check.FaultCount = 0)
