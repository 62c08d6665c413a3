/// Applies `--set KEY=VALUE` to a study's YAML.
module internal Ssvh.Experiments.Overrides

open Ssvh.Core
open Ssvh.Core.Files

// The reader limits how deep YAML nests, and so how deep these recurse.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

let private entries (node: YamlNode) =
    match node with
    | :? YamlMap as map -> List.ofSeq map.Entries
    | _ -> []

/// A key's value, even a null one.
let find (key: string) (node: YamlNode) : YamlNode option = Nodes.entries node |> List.tryFind (fst >> (=) key) |> Option.map snd

/// Line 0 marks what came from the command line.
let rec private unplaced (node: YamlNode) : YamlNode =
    match node with
    | :? YamlText as text -> YamlText(0, text.Text, IsNull = text.IsNull)
    | :? YamlList as list -> YamlList(0, [| for item in list.Items -> unplaced item |])
    | _ -> YamlMap(0, [| for struct (key, value) in entries node -> struct (YamlText(0, key.Text), unplaced value) |])

let rec private put (path: string list) (value: YamlNode option) (node: YamlNode) : YamlNode option =
    match path with
    | [] -> value
    | _ when value.IsNone && (node :? YamlList) ->
        // A key leaves every listed cell, and a cell that this empties goes too.
        match Nodes.items node |> List.choose (put path None) |> List.filter (entries >> List.isEmpty >> not) with
        | [] -> Some(YamlMap(node.Line, [||]))
        | cells -> Some(YamlList(node.Line, Array.ofList cells))
    | key :: _ when value.IsNone && (find key node).IsNone -> Some node
    | key :: _ when (node :? YamlList) ->
        raise (
            InputException(
                "--set cannot reach "
                + Wording.Quote key
                + " inside a list; give the whole list, as in --set 'methods=[sp, ssvh]'"
            )
        )
    | key :: rest ->
        let changed = put rest value (find key node |> Option.defaultValue (YamlMap(0, [||])))

        let all =
            [| for struct (name, old) in entries node do
                   if name.Text <> key then
                       struct (name, old)
                   elif changed.IsSome then
                       struct (name, changed.Value)
               if (find key node).IsNone then
                   struct (YamlText(0, key), changed.Value) |]

        Some(YamlMap(node.Line, all))

/// A key's value replaces what the file has for it, wherever that is: fixing a swept key ends its sweep.
let private rivals (path: string list) =
    let twins key =
        match key with
        | "labelled" -> [ "label_ratio" ]
        | "label_ratio" -> [ "labelled" ]
        | _ -> []

    match path with
    | [ "scenario" | "sweep"; key ] ->
        [ for section in [ "scenario"; "sweep" ] do
              for name in key :: twins key -> [ section; name ] ]
        |> List.except [ path ]
    | _ -> []

let split (assignment: string) : string * YamlNode =
    match assignment.Split('=', 2) with
    | [| key; value |] when key.Trim() <> "" -> key.Trim(), unplaced (Yaml.Parse(value, Wording.Quote assignment))
    | _ -> raise (InputException(Wording.Quote assignment + " must have the form KEY=VALUE"))

let apply (root: YamlNode) (assignment: string) : YamlNode =
    let key, value = split assignment
    let path = List.ofArray (key.Split '.')
    InputException.ThrowUnless(path.Length <= Limits.YamlDepth, Wording.Quote key + " has too many parts")
    let cleared = rivals path |> List.fold (fun node rival -> (put rival None node).Value) root
    (put path (Some value) cleared).Value
