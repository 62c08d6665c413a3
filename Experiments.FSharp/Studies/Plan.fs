namespace Ssvh.Experiments

open Ssvh.Core.Files

type internal Statistic =
    | Mean
    | Median

    member this.Name: string = if this.IsMean then "mean" else "median"

type internal Replicates =
    | Exactly of int
    /// Until the statistic's standard error is this share of its size, for every method and metric of a cell.
    | UntilPrecise of relativeSe: float * statistic: Statistic * least: int * most: int

    member this.Most: int =
        match this with
        | Exactly count
        | UntilPrecise(_, _, _, count) -> count

/// Figures from a publication, by the value of the study's first swept key.
type internal Published = { Label: string; Metric: string; Values: (string * float) list }

type internal ReportOptions =
    {
        Statistic: Statistic
        ShowMad: bool
        /// The label of the method that the others are paired against.
        Compare: string option
        Slopes: bool
        Published: Published list
    }

/// A point of the grid.
type internal Cell = { Swept: Value list; Settings: Settings }

/// A property that `ssvh verify` must find to hold. Line 0 is an override from the command line.
type internal Expectation = { PropertyName: string; ExpectedOnLine: int }

type internal MethodChoice =
    { Label: string
      Method: MethodParts
      Options: Settings
      TimeLimit: float option
      Expect: Expectation list }

/// A study file that has passed every check.
type internal Plan =
    {
        Name: string
        Description: string
        Seed: int64
        Replicates: Replicates
        Scenario: ScenarioParts
        SweptKeys: string list
        Cells: Cell[]
        Methods: MethodChoice[]
        Metrics: MetricParts[]
        Report: ReportOptions
        /// The file with its overrides applied, and the folder that its paths start from.
        Source: YamlNode
        SourcePath: string
        Folder: string
    }

    /// A fault's message, with the file and line that it belongs to.
    member this.Fault(line: int, cause: string) : string = Plan.Place(this.SourcePath, line) + cause

    static member Place(path: string, line: int) : string =
        if line = 0 then path + ": --set: " else path + ":" + string line + ": "

    member this.Timed: bool = this.Metrics |> Array.exists (fun metric -> metric.Name = Special.milliseconds.Name)

    member this.StartsPrograms: bool =
        this.Methods |> Array.exists (fun choice -> choice.Method.Name = Special.CommandName)

    /// Whether a study's list of methods has one that is another program.
    static member NamesProgram(methods: YamlNode) : bool =
        match methods with
        | :? YamlList as list -> list.Items |> Seq.exists Plan.NamesProgram
        | :? YamlMap as map -> map.Entries |> Seq.exists (fun (struct (key, _)) -> key.Text = "run")
        | _ -> false
