/// Compiles an F# script with the SDK's compiler, which whoever installed a .NET tool has, and keeps the result for next time.
module internal Ssvh.Experiments.Script

open System
open System.Collections.Generic
open System.Diagnostics
open System.IO
open System.Runtime.InteropServices
open System.Text.RegularExpressions
open Ssvh.Core
open Ssvh.Core.Files

/// A script's faults, each with its file and line.
exception FaultsException of string list

/// A script, those that it loads, and the libraries that they name.
type Sources = { Scripts: string list; Libraries: string list }

/// The folder of the .NET installation that runs this process.
let dotnetRoot () : string =
    Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..")).TrimEnd Path.DirectorySeparatorChar

/// The runtime's assemblies and the tool's own. A plug-in shares them, or its types would not be ours.
let hostAssemblies () : string list =
    let trusted = (string (AppContext.GetData "TRUSTED_PLATFORM_ASSEMBLIES")).Split Path.PathSeparator

    // Under dotnet fsi the libraries are loaded from elsewhere.
    let own = [ typeof<unit>; typeof<InputException>; typeof<Catalogue>; typeof<MathNet.Numerics.Control> ]

    [ for sample in own -> sample.Assembly.Location ] @ List.ofArray trusted
    |> List.distinctBy Path.GetFileName

let private quoted (directive: string) (line: string) =
    if Regex.IsMatch(line, @"^\s*#" + directive + @"\s+@?""") then
        let code = Regex.Replace(line, @"(?<="")\s*//[^""]*$", "")
        [ for found in Regex.Matches(code, "\"([^\"]+)\"") -> found.Groups[1].Value ]
    else
        []

/// A reference that an editor needs, to something that the tool supplies itself.
let private isSupplied (reference: string) =
    Regex.IsMatch(
        reference,
        @"(^|^nuget:\s*|[/\\])(Ssvh\.Core|Ssvh\.Experiments|MathNet\.Numerics|FSharp\.Core)(\.dll$|\s*,|\s*$)"
    )

let sources (script: string) : Sources =
    let scripts = ResizeArray [ script ]
    let libraries = ResizeArray<string>()
    let waiting = Queue [ script ]

    while waiting.Count > 0 do
        let file = waiting.Dequeue()
        let beside (name: string) = Path.GetFullPath(name, nonNull (Path.GetDirectoryName file))

        for index, line in Seq.indexed (File.ReadLines file) do
            for loaded in List.map beside (quoted "load" line) do
                if File.Exists loaded && not (scripts.Contains loaded) then
                    scripts.Add loaded
                    waiting.Enqueue loaded

            for reference in quoted "r" line |> List.filter (fun name -> not (file = script && isSupplied name)) do
                if reference.StartsWith("nuget:", StringComparison.Ordinal) then
                    let cause =
                        "a plug-in script cannot fetch packages; name the package's .dll, or build the plug-in as a project"

                    raise (FaultsException [ $"{file}:{index + 1}: {cause}" ])
                elif File.Exists(beside reference) then
                    libraries.Add(beside reference)

    { Scripts = List.ofSeq scripts; Libraries = List.ofSeq libraries }

let private findCompiler () =
    let sdks = Path.Combine(dotnetRoot (), "sdk")

    let version (folder: string) =
        match Version.TryParse((string (Path.GetFileName folder)).Split('-')[0]) with
        | true, parsed -> nonNull parsed
        | _ -> Version()

    (if Directory.Exists sdks then Directory.GetDirectories sdks else [||])
    |> Array.filter (fun folder -> (version folder).Major >= Environment.Version.Major)
    |> Array.sortByDescending version
    |> Array.map (fun folder -> Path.Combine(folder, "FSharp", "fsc.dll"))
    |> Array.tryFind File.Exists
    |> Option.defaultWith (fun () ->
        raise (InputException("needs the .NET SDK to be compiled, and " + sdks + " has none; install it, or use a .dll")))

/// The compiler's errors in the form of our own.
let private errors (output: string) =
    let found = Regex.Matches(output, @"^(.+)\((\d+),\d+\): error (FS\d+): (.*)$", RegexOptions.Multiline)

    [ for error in Seq.truncate 20 found do
          let part (index: int) = error.Groups[index].Value
          let cause = Regex.Replace(part 4, @"[\s\p{Cc}]+", " ").Trim()
          $"{part 1}:{part 2}: {cause} ({part 3})" ]

let private compileIn (work: string) (name: string) (script: string) =
    let folder = nonNull (Path.GetDirectoryName script)
    let output = Path.Combine(work, name + ".dll")

    // The copy leaves out what the tool supplies, and the directive keeps the script's own name and lines in messages.
    let copy = Path.Combine(work, name + ".fsx")

    let lines =
        File.ReadAllLines script
        |> Array.map (fun line -> if List.exists isSupplied (quoted "r" line) then "" else line)

    File.WriteAllLines(copy, Array.append [| "#line 1 @\"" + script + "\"" |] lines)

    let options =
        [ yield! [ "--nologo"; "--target:library"; "--targetprofile:netcore"; "--noframework"; "--simpleresolution" ]
          yield! [ "--nocopyfsharpcore"; "--flaterrors"; "--fullpaths"; "--utf8output"; "--preferreduilang:en" ]
          yield! [ "--optimize+"; "--tailcalls+"; "--debug:embedded"; "--lib:" + folder; "--out:" + output ]
          for assembly in hostAssemblies () -> "--reference:" + assembly
          yield copy ]

    let optionsFile = Path.Combine(work, "options.txt")
    File.WriteAllLines(optionsFile, options)
    let start = ProcessStartInfo(Path.Combine(dotnetRoot (), "dotnet"), [ findCompiler (); "@" + optionsFile ])
    start.RedirectStandardOutput <- true
    start.RedirectStandardError <- true
    use compiler = nonNull (Process.Start start)
    let printed = compiler.StandardOutput.ReadToEndAsync()
    let messages = compiler.StandardError.ReadToEnd() + printed.Result
    compiler.WaitForExit()

    match compiler.ExitCode, errors messages with
    | 0, _ -> File.ReadAllBytes output
    | _, [] -> raise (InputException("could not be compiled: " + messages.Trim()))
    | _, found -> raise (FaultsException found)

let private cacheFolder () =
    match
        Environment.GetEnvironmentVariable "XDG_CACHE_HOME", Environment.GetFolderPath Environment.SpecialFolder.UserProfile
    with
    | NonNull cache, _ when Path.IsPathRooted cache -> Some(Path.Combine(cache, "ssvh"))
    | _, "" -> None
    | _, home -> Some(Path.Combine(home, ".cache", "ssvh"))

let private keep (path: string) (assembly: byte[]) =
    try
        Directory.CreateDirectory(nonNull (Path.GetDirectoryName path)) |> ignore
        AtomicFile.Write(path, (fun stream -> stream.Write assembly))
    with
    | :? IOException
    | :? UnauthorizedAccessException -> () // A cluster's nodes may not write at home; each then compiles for itself.

/// The script as an assembly. The digest stands for the contents of all its sources.
let compile (script: string) (digest: string) : byte[] =
    let builds =
        [ for sample in [ typeof<InputException>; typeof<Catalogue> ] -> string sample.Module.ModuleVersionId ]

    let name = "Plugin" + Digest.ofText (String.concat "\n" (script :: digest :: builds))
    let cached = cacheFolder () |> Option.map (fun folder -> Path.Combine(folder, name + ".dll"))

    match cached with
    | Some path when File.Exists path && FileInfo(path).Length > 0L -> File.ReadAllBytes path
    | _ ->
        let work = Directory.CreateTempSubdirectory "ssvh-plugin"

        try
            let assembly = compileIn work.FullName name script
            cached |> Option.iter (fun path -> keep path assembly)
            assembly
        finally
            work.Delete true
