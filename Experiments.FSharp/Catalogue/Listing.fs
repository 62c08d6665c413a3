/// The catalogue as tables, for `ssvh list` and the manual.
module internal Ssvh.Experiments.Listing

let private parameterRow (prefix: string) (p: Parameter) =
    let fallback =
        match p.Default with
        | Some(Number x) when (Number x).Show.Length > 8 -> Digits.significant 3 x
        | Some value -> value.Show
        | None -> ""

    [ prefix + p.Name; fallback; p.Help + (if p.Kind.IsChoice then ": " + Checker.Describe p.Kind else "") ]

let private tables (catalogue: Catalogue) =
    let kinds (scenarios: ScenarioParts list) = scenarios |> List.map _.Name |> String.concat ", "

    [ for _, family in catalogue.Scenarios |> List.groupBy _.DataType do
          for scenario in family do
              Tables.words ("Scenario " + scenario.Name + ": " + scenario.Help) [ "key"; "default"; "meaning" ] (List.map (parameterRow "") scenario.Parameters)

          let methods =
              [ for method in catalogue.MethodsFor family.Head do
                    [ method.Name; ""; method.Help ]
                    yield! List.map (parameterRow (method.Name + " / ")) method.Options ]

          Tables.words ("Methods for " + kinds family) [ "method / option"; "default"; "meaning" ] methods
          let metrics = family |> List.collect catalogue.MetricsFor |> List.distinctBy _.Name
          Tables.words ("Metrics for " + kinds family + "; the first is the default") [ "metric"; "meaning" ] [ for m in metrics -> [ m.Name; m.Help ] ] ]

let terminal (catalogue: Catalogue) : string = tables catalogue |> List.map Tables.terminal |> String.concat "\n"

let markdown (catalogue: Catalogue) : string =
    "# Catalogue\n\nWhat a study file can name. `ssvh list --format markdown` writes this page.\n\n"
    + (tables catalogue |> List.map Tables.markdown |> String.concat "\n")
