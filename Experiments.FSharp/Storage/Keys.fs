/// Names for results that change whenever anything that determines them does.
module internal Ssvh.Experiments.Keys

open System
open System.IO
open Ssvh.Core.Sampling

let private describe (folder: string) (settings: Settings) =
    let script (word: string) =
        let path = Path.Combine(folder, word)
        if File.Exists path then word + "=" + Digest.ofFile path else word

    let text value =
        match value with
        | Input(_, path) -> Digest.ofPath path
        | Words words -> (Words(List.map script words)).Show
        | _ -> value.Show

    String.Concat [ for name, value in settings.Changed -> "\n" + name + "=" + text value ]

let private identity (plan: Plan) (cell: Cell) = string plan.Seed + "\n" + plan.Scenario.Name + describe plan.Folder cell.Settings

/// With the replicate's number, this fixes a draw.
let seed (plan: Plan) (cell: Cell) : uint64 = RandomSource.SeedOf(identity plan cell)

let cell (plan: Plan) (cell: Cell) : string = Digest.ofText (plan.Scenario.Version + "\n" + identity plan cell)

let method (plan: Plan) (choice: MethodChoice) : string =
    // A timed study gives up on a slow method untried, which another study must not take for a result.
    let timed = if plan.Timed then " timed" else ""
    let limit = choice.TimeLimit |> Option.fold (fun _ seconds -> (Number seconds).Show + timed) ""

    let options = describe plan.Folder choice.Options

    // The cell's key holds the value that an option follows.
    let followers =
        choice.Followers
        |> List.map (fun follower -> "\n" + follower.Option.Name + " follows " + follower.Show)

    let followed = String.Concat(List.sortWith (fun a b -> String.CompareOrdinal(a, b)) followers)
    Digest.ofText (String.concat "\n" [ choice.Method.Name; choice.Method.Version; limit + options + followed ])

let metric (metric: MetricParts) : string = Digest.ofText (metric.Name + "\n" + metric.Version)
