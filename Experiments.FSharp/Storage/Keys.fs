/// Names for results that change whenever anything that determines them does.
module internal Ssvh.Experiments.Keys

open System
open System.IO
open System.Security.Cryptography
open System.Text
open Ssvh.Core.Sampling

let digest (text: string) : string = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes text), 0, 8)

let private fileDigest (path: string) =
    SharedData.once "digest" [ path ] (fun () ->
        use stream = File.OpenRead path
        Convert.ToHexStringLower(SHA256.HashData stream))

/// A file stands for its contents, so moving it changes nothing and editing it changes everything.
let private contents (path: string) =
    if Directory.Exists path then
        Directory.GetFiles(path, "*", SearchOption.AllDirectories)
        |> Array.map (fun file -> Path.GetRelativePath(path, file) + "=" + fileDigest file)
        |> Array.sortWith (fun a b -> String.CompareOrdinal(a, b))
        |> String.concat "\n"
        |> digest
    else
        fileDigest path

let private describe (folder: string) (settings: Settings) =
    let script (word: string) =
        let path = Path.Combine(folder, word)
        if File.Exists path then word + "=" + fileDigest path else word

    let text value =
        match value with
        | Input(_, path) -> contents path
        | Words words -> (Words(List.map script words)).Show
        | _ -> value.Show

    String.Concat [ for name, value in settings.Changed -> "\n" + name + "=" + text value ]

let private identity (plan: Plan) (cell: Cell) = string plan.Seed + "\n" + plan.Scenario.Name + describe plan.Folder cell.Settings

/// With the replicate's number, this fixes a draw.
let seed (plan: Plan) (cell: Cell) : uint64 = RandomSource.SeedOf(identity plan cell)

let cell (plan: Plan) (cell: Cell) : string = digest (plan.Scenario.Version + "\n" + identity plan cell)

let method (plan: Plan) (choice: MethodChoice) : string =
    // A timed study gives up on a slow method untried, which another study must not take for a result.
    let timed = if plan.Timed then " timed" else ""
    let limit = choice.TimeLimit |> Option.fold (fun _ seconds -> (Number seconds).Show + timed) ""

    digest (
        choice.Method.Name
        + "\n"
        + choice.Method.Version
        + "\n"
        + limit
        + describe plan.Folder choice.Options
    )

let metric (metric: MetricParts) : string = digest (metric.Name + "\n" + metric.Version)
