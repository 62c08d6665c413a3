/// The JSON Schema of study files, which gives editors their completion.
module internal Ssvh.Experiments.Schema

open System.IO
open System.Text
open System.Text.Json.Nodes
open Ssvh.Core.Files
open Ssvh.Experiments.Json

let private typed (name: string) more = map (("type", text name) :: more)
let private anyOf options = map [ "anyOf", list options ]
let private oneOfWords (words: string list) = map [ "enum", list (List.map text words) ]
let private listOf item = anyOf [ typed "array" [ "items", item (); "minItems", number 1 ]; item () ]

let private between (low: float) (high: float) = typed "number" [ "minimum", number low; "maximum", number high ]
let private arrayOf item = typed "array" [ "items", item; "minItems", number 1 ]

let private ofKind kind =
    match kind with
    | Whole(low, high) -> typed "integer" [ "minimum", number (float low); "maximum", number (float high) ]
    | Real(low, high) -> between low high
    | Reals(low, high) -> arrayOf (between low high)
    | RealOrReals(low, high) -> anyOf [ between low high; arrayOf (between low high) ]
    | MatrixOrPath -> anyOf [ arrayOf (arrayOf (typed "number" [])); typed "string" [] ]
    | Choice words -> oneOfWords words
    | Switch -> typed "boolean" []
    | Interval -> typed "array" [ "items", typed "number" []; "minItems", number 2; "maxItems", number 2 ]
    | Phrases -> typed "array" [ "minItems", number 1 ]
    | Phrase
    | RequiredPath
    | OptionalPath -> map [ "type", list [ text "string"; text "number" ] ]

let private described (schema: JsonNode | null) (help: string) =
    (nonNull schema)["description"] <- text help
    schema

let private properties shape (parameters: Parameter list) = [ for p in parameters -> p.Name, described (shape p.Kind) p.Help ]

let private closed (required: string list) entries =
    typed "object" [ "properties", map entries; "required", list (List.map text required); "additionalProperties", flag false ]

let private constant (name: string) (help: string) = map [ "const", text name; "description", text help ]

let private methodEntry (methods: MethodParts list) =
    anyOf
        [ for method in methods do
              constant method.Name method.Help

              closed
                  [ "method" ]
                  (("method", constant method.Name method.Help)
                   :: properties ofKind (method.Options @ StudyKeys.method)) ]

/// What holds once the scenario's kind is known. A study that names no kind has the first.
let private whenKind (catalogue: Catalogue) (scenario: ScenarioParts) =
    let required = if scenario.Name = catalogue.Scenarios.Head.Name then [] else [ text "kind" ]
    let kind () = "kind", constant scenario.Name scenario.Help
    let within entries = map [ "properties", map entries ]

    map
        [ "if", within [ "scenario", map [ "properties", map [ kind () ]; "required", list required ] ]
          "then",
          within
              [ "scenario", closed [] (kind () :: properties ofKind scenario.Parameters)
                "sweep", closed [] (properties (fun kind -> listOf (fun () -> ofKind kind)) scenario.Parameters)
                "methods", typed "array" [ "items", methodEntry (catalogue.MethodsFor scenario) ]
                "metrics",
                listOf (fun () -> anyOf [ for metric in catalogue.MetricsFor scenario -> constant metric.Name metric.Help ]) ] ]

let json (catalogue: Catalogue) : string =
    let figures =
        ("values", typed "object" [ "additionalProperties", typed "number" [] ])
        :: properties ofKind StudyKeys.published

    let sections =
        [ "replicates",
          described
              (anyOf [ ofKind StudyKeys.count.Kind; closed [] (properties ofKind StudyKeys.precision) ])
              StudyKeys.count.Help
          "scenario",
          typed "object" [ "properties", map [ "kind", oneOfWords [ for scenario in catalogue.Scenarios -> scenario.Name ] ] ]
          "sweep", described (typed "object" []) "scenario keys with a list of values each; several make a grid"
          "methods", described (typed "array" []) "each is fitted on every draw"
          "metrics", described (map []) "each scores every fit"
          "report", closed [] (properties ofKind StudyKeys.report)
          "published", typed "array" [ "items", closed [ "label" ] figures ] ]

    let root = nonNull (closed [ "scenario"; "methods" ] (properties ofKind StudyKeys.top @ sections))
    root["$schema"] <- text "http://json-schema.org/draft-07/schema#"
    root["title"] <- text "Ssvh study"
    root["allOf"] <- list (List.map (whenKind catalogue) catalogue.Scenarios)
    use bytes = new MemoryStream()
    StoredJson.Write(bytes, root)
    Encoding.UTF8.GetString(bytes.ToArray())
