namespace Ssvh.Experiments

open System
open System.Collections.Generic
open System.IO
open Ssvh.Core
open Ssvh.Core.Files

/// A study file with faults. The message has one line for each.
[<Sealed>]
type StudyException internal (errors: string list) =
    inherit Exception(String.concat "\n" errors)

    /// Each fault, with its file and line.
    member _.Errors: IReadOnlyList<string> = Array.ofList errors

/// A checked study, ready to run.
[<Sealed>]
type Study private (plan: Plan) =
    member internal _.Plan: Plan = plan

    /// The study's name.
    member _.Name: string = plan.Name

    /// Reads a study file against the built-in catalogue.
    /// <exception cref="StudyException">The file has faults.</exception>
    static member Load(path: string) : Study = Study.Load(path, Catalogue.Default)

    /// Reads a study file. Overrides have the form of `--set`, such as "scenario.n=5000".
    /// <exception cref="StudyException">The file has faults.</exception>
    static member Load(path: string, catalogue: Catalogue, [<ParamArray>] overrides: string[]) : Study =
        let read () = Array.fold Overrides.apply (Yaml.Read(path, ResizeArray())) overrides
        Study.Check(read, path, (fun () -> string (Path.GetDirectoryName(Path.GetFullPath path))), catalogue)

    /// Reads a study from YAML text; its paths start from the current folder.
    /// <exception cref="StudyException">The text has faults.</exception>
    static member Parse(yaml: string, catalogue: Catalogue) : Study =
        Study.Check((fun () -> Yaml.Parse(yaml, "study")), "study", Directory.GetCurrentDirectory, catalogue)

    static member internal Check(read: unit -> YamlNode, path: string, folder: unit -> string, catalogue: Catalogue) : Study =
        let root =
            try
                read ()
            with :? InputException as fault ->
                raise (StudyException [ fault.Message ])

        let check = Checker(folder ())

        match StudyFile.read check catalogue path (folder ()) root with
        | Some plan -> Study plan
        | None -> raise (StudyException [ for line, cause in check.Faults -> Plan.Place(path, line) + cause ])
