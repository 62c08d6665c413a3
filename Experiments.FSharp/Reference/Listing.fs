/// The catalogue as tables, for `ssvh list` and the manual.
module internal Ssvh.Experiments.Listing

let private parameterRow (prefix: string) (p: Parameter) =
    let fallback =
        match p.Default with
        | Some(Number x) when (Number x).Show.Length > 8 -> Digits.significant 3 x
        | Some value -> value.Show
        | None -> ""

    [ prefix + p.Name; fallback; p.Help + (if p.Kind.IsChoice then ": " + Checker.Describe p.Kind else "") ]

/// An option that many methods share is listed once, after them.
let private methodRows (methods: MethodParts list) =
    let own (method: MethodParts) = method.Options |> List.map (parameterRow "")

    let shared =
        methods
        |> List.collect own
        |> List.countBy id
        |> List.filter (fun (_, count) -> count > 4)
        |> List.map fst

    [ for method in methods do
          let uses = own method |> List.filter (fun row -> List.contains row shared) |> List.map List.head
          [ method.Name; ""; method.Help + (if uses.IsEmpty then "" else "; takes " + String.concat " and " uses) ]

          for row in List.except shared (own method) do
              (method.Name + " / " + row.Head) :: row.Tail
      for row in shared do
          ("… / " + row.Head) :: row.Tail ]

let private tables (catalogue: Catalogue) =
    let kinds (scenarios: ScenarioParts list) = scenarios |> List.map _.Name |> String.concat ", "

    [ for _, family in catalogue.Scenarios |> List.groupBy _.DataType do
          for scenario in family do
              Tables.words
                  ("Scenario " + scenario.Name + ": " + scenario.Help)
                  [ "key"; "default"; "meaning" ]
                  (List.map (parameterRow "") scenario.Parameters)

          let methods = methodRows (catalogue.MethodsFor family.Head)

          Tables.words ("Methods for " + kinds family) [ "method / option"; "default"; "meaning" ] methods
          let metrics = family |> List.collect catalogue.MetricsFor |> List.distinctBy _.Name

          Tables.words
              ("Metrics for " + kinds family + "; the first is the default")
              [ "metric"; "meaning" ]
              [ for m in metrics -> [ m.Name; m.Help ] ]

          let properties = catalogue.Properties |> List.filter (fun property -> property.DataType = family.Head.DataType)

          if not properties.IsEmpty then
              Tables.words
                  ("Properties that ssvh verify checks for " + kinds family)
                  [ "property"; "meaning" ]
                  [ for property in properties -> [ property.Name; property.Claim ] ] ]

let terminal (catalogue: Catalogue) : string = tables catalogue |> List.map Tables.terminal |> String.concat "\n"

let markdown (catalogue: Catalogue) : string =
    "# Catalogue\n\nWhat a study file can name. `ssvh list --format markdown` writes this page.\n\n"
    + (tables catalogue |> List.map Tables.markdown |> String.concat "\n")
