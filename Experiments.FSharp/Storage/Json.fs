/// Short names for building JSON.
module internal Ssvh.Experiments.Json

open System
open System.Text.Json.Nodes

let text (value: string) : JsonNode | null = JsonValue.Create value
let number (value: float) : JsonNode | null = JsonValue.Create value
let flag (value: bool) : JsonNode | null = JsonValue.Create value
let list (items: (JsonNode | null) seq) : JsonNode | null = JsonArray(Array.ofSeq items)

let map (entries: (string * (JsonNode | null)) seq) : JsonNode | null =
    JsonObject(entries |> Seq.map (fun (key, value) -> Collections.Generic.KeyValuePair(key, value)))
