/// What programs can depend on, as lines of text: the F# library's public members, the tool's flags, and a study's keys.
module Ssvh.Properties.Surface

open System
open System.Reflection
open System.Text.RegularExpressions
open Ssvh.Experiments

let private typeName (kind: Type) = Regex.Replace(string kind, @"`\d+|\b(\w+\.)+", "")

let private parameters (method: MethodBase) =
    let describe (parameter: ParameterInfo) =
        let many = if parameter.IsDefined typeof<ParamArrayAttribute> then "params " else ""
        let optional = if parameter.IsOptional then " = default" else ""
        $"{many}{typeName parameter.ParameterType} {parameter.Name}{optional}"

    method.GetParameters() |> Array.map describe |> String.concat ", "

/// Properties appear as their accessors.
let library () =
    let declared = BindingFlags.Public ||| BindingFlags.Instance ||| BindingFlags.Static ||| BindingFlags.DeclaredOnly

    [ for kind in typeof<Study>.Assembly.GetExportedTypes() do
          $"{kind.FullName} : {kind.BaseType}"

          for constructor in kind.GetConstructors() do
              $"{kind.FullName}({parameters constructor})"

          for method in kind.GetMethods declared do
              let scope = if method.IsStatic then " static" else ""
              $"{kind.FullName}.{method.Name}({parameters method}) -> {typeName method.ReturnType}{scope}" ]

/// Each command and flag, and whether it takes a value, from the help that the arguments give.
let flags (help: string list -> string) =
    let commands = Array.last ((help [ "--help" ]).Split "Commands:")

    [ for command in Regex.Matches(commands, @"(?m)^  (?!ssvh)([a-z]+) ") |> Seq.map _.Groups[1].Value do
          command

          for found in Regex.Matches(help [ command; "--help" ], @"(?m)^  (--?[a-z][a-z-]*)( <)?") do
              command + " " + found.Groups[1].Value + (if found.Groups[2].Success then " VALUE" else "") ]

let private keys (owner: string) (parameters: Parameter list) =
    [ for parameter in parameters do
          let key = owner + " " + parameter.Name
          parameter.Default |> Option.fold (fun _ value -> key + " = " + value.Show) key

          match parameter.Kind with
          | Choice words -> yield! [ for word in words -> key + " may be " + word ]
          | _ -> () ]

/// What a study can name, with the defaults, from which seeds and stored keys come.
let catalogue () =
    [ for scenario in Catalogue.Default.Scenarios do
          yield! keys ("scenario " + scenario.Name) scenario.Parameters
          let metrics = Catalogue.Default.MetricsFor scenario
          $"scenario {scenario.Name} is scored by default with {metrics.Head.Name}"
      for method in Catalogue.Default.Methods do
          $"method {method.Name} of {method.InputType.Name}"
          yield! keys $"method {method.Name} of {method.InputType.Name}" method.Options
      for metric in Catalogue.Default.Metrics do
          $"metric {metric.Name} of {metric.SampleType.Name}" ]
