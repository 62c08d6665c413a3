/// Finds the mutants of the compiled libraries, samples them, and writes changed copies.
module Ssvh.Mutation.Mutants

open System
open System.Collections.Concurrent
open System.IO
open System.Text.RegularExpressions
open Mono.Cecil
open Mono.Cecil.Cil
open Mono.Cecil.Rocks

type Mutant =
    {
        Library: string
        MethodToken: int
        /// The instruction's place in its method.
        Index: int
        /// From the root of the checkout.
        File: string
        Line: int
        Statement: string
        Change: string
    }

    /// Names the mutant without its line, so that edits elsewhere in the file keep the name.
    member this.Name: string = String.concat " | " [ Path.GetFileName this.File; this.Statement; this.Change ]

let root: string = Path.GetFullPath(Path.Combine(__SOURCE_DIRECTORY__, ".."))

let private read (folder: string) (library: string) (symbols: bool) =
    let resolver = new DefaultAssemblyResolver()
    resolver.AddSearchDirectory folder

    ModuleDefinition.ReadModule(
        Path.Combine(folder, library),
        ReaderParameters(AssemblyResolver = resolver, ReadSymbols = symbols)
    )

let private sources = ConcurrentDictionary<string, string[]>()
let private linesOf (point: SequencePoint) = sources.GetOrAdd(point.Document.Url, Func<string, string[]> File.ReadAllLines)

/// The source of a statement on one line, without its comments.
let private statement (point: SequencePoint) =
    let lines = (linesOf point)[point.StartLine - 1 .. point.EndLine - 1]
    lines[lines.Length - 1] <- lines[lines.Length - 1][.. point.EndColumn - 2]
    lines[0] <- lines[0][point.StartColumn - 1 ..]
    Regex.Replace(String.concat "\n" lines, @"(\s|//.*)+", " ").Trim()

/// Almost any test notices a loop that does not run, so those mutants would only flatter the score.
let private isLoopHeader (point: SequencePoint) = Regex.IsMatch((linesOf point)[point.StartLine - 1], @"^\s*(for \(|foreach \()")

/// Each instruction's statement. The compiler's own code has none, or a hidden one.
let private statementsOf (method: MethodDefinition) =
    let points = method.DebugInformation.GetSequencePointMapping()

    (None, method.Body.Instructions)
    ||> Seq.scan (fun current instruction ->
        match points.TryGetValue instruction with
        | true, point -> if point.IsHidden then None else Some point
        | _ -> current)
    |> Seq.tail
    |> Array.ofSeq

let private inMethod (library: string) (inScope: string -> bool) (method: MethodDefinition) =
    let statements = statementsOf method
    let relative (point: SequencePoint) = Path.GetRelativePath(root, point.Document.Url).Replace('\\', '/')
    method.Body.SimplifyMacros()

    let sites =
        [ for index, instruction in Seq.indexed method.Body.Instructions do
              match statements[index], Operators.changeOf instruction with
              | Some point, Some change when inScope (relative point) && not (isLoopHeader point) ->
                  {| Index = index; Point = point; Change = change |}
              | _ -> () ]

    [ for (point, description), alike in sites |> List.groupBy (fun site -> site.Point, site.Change.Description) do
          let text, change = statement point, alike.Head.Change

          if Regex.Count(text, change.Source) >= (if change.Counted then alike.Length else 1) then
              for place, site in List.indexed alike do
                  { Library = library
                    MethodToken = method.MetadataToken.ToInt32()
                    Index = site.Index
                    File = relative point
                    Line = point.StartLine
                    Statement = text
                    Change = if alike.Length = 1 then description else $"{description} ({place + 1} of {alike.Length})" } ]

/// Every mutant of a library whose source file is in scope.
let find (folder: string) (inScope: string -> bool) (library: string) : Mutant list =
    use compiled = read folder library true
    let methods = compiled.GetTypes() |> Seq.collect _.Methods |> Seq.filter _.HasBody |> List.ofSeq

    let called =
        set
            [ for method in methods do
                  for instruction in method.Body.Instructions do
                      match instruction.Operand with
                      | :? MethodReference as target -> target.DeclaringType.Name, target.Name
                      | _ -> () ]

    // F# copies a small function into its callers, and leaves the original unused.
    let isLeftOver (method: MethodDefinition) =
        library.Contains "Experiments"
        && not method.IsVirtual
        && not (called.Contains(method.DeclaringType.Name, method.Name))

    methods |> List.filter (isLeftOver >> not) |> List.collect (inMethod library inScope)

/// The first in the order of a seeded digest of their names, so that a small edit to the code leaves most of a sample as it was.
let sample (seed: int) (count: int) (mutants: Mutant list) : Mutant list =
    mutants
    |> List.distinctBy (fun mutant -> mutant.Name, mutant.Line)
    |> List.sortBy (fun mutant -> Security.Cryptography.SHA256.HashData(Text.Encoding.UTF8.GetBytes $"{seed} {mutant.Name}"))
    |> List.truncate count

/// Copies a library from one folder to another, with an edit at each mutant's instruction. The edit is told the mutant's number.
let rewrite
    (source: string)
    (target: string)
    (library: string)
    (mutants: Mutant list)
    (edit: int -> MethodDefinition -> Instruction -> unit)
    : unit =
    use compiled = read source library false

    let sites =
        [ for number, mutant in List.indexed mutants do
              if mutant.Library = library then
                  let method = compiled.LookupToken mutant.MethodToken :?> MethodDefinition
                  method.Body.SimplifyMacros()
                  number, method, method.Body.Instructions[mutant.Index] ]

    for number, method, instruction in sites do
        edit number method instruction

    compiled.Write(Path.Combine(target, library))
