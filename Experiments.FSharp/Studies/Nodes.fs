/// Looks into a YAML tree.
module internal Ssvh.Experiments.Nodes

open Ssvh.Core.Files

/// None unless the node is a mapping.
let entries (node: YamlNode) : (string * YamlNode) list =
    match node with
    | :? YamlMap as map -> [ for struct (key, value) in map.Entries -> key.Text, value ]
    | _ -> []

/// None unless the node is a list.
let items (node: YamlNode) : YamlNode list =
    match node with
    | :? YamlList as list -> List.ofSeq list.Items
    | _ -> []

let isBlank (node: YamlNode) : bool =
    match node with
    | :? YamlText as text -> text.IsNull
    | _ -> false

/// A key whose value is null counts as absent.
let lookup (key: string) (entries: (string * YamlNode) list) : YamlNode option =
    entries
    |> List.tryPick (fun (name, value) -> if name = key && not (isBlank value) then Some value else None)

let find (key: string) (node: YamlNode) : YamlNode option = lookup key (entries node)
