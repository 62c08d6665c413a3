namespace Ssvh.Experiments

open System.Collections.Generic
open System.IO
open System.Reflection
open System.Reflection.Metadata
open System.Reflection.PortableExecutable
open System.Runtime.Loader

/// Loads one study's plug-ins, which may share types. Files are read whole, so that a rebuild cannot disturb a run.
[<Sealed>]
type internal PluginAssemblies() as this =
    inherit AssemblyLoadContext("plug-ins")

    let resolvers = ResizeArray<AssemblyDependencyResolver>()
    let hosted = dict [ for path in Script.hostAssemblies () -> string (Path.GetFileNameWithoutExtension path), path ]

    let firstPath (resolve: AssemblyDependencyResolver -> string | null) = resolvers |> Seq.tryPick (resolve >> Option.ofObj)

    let locate (name: AssemblyName) =
        if hosted.ContainsKey(string name.Name) then None else firstPath _.ResolveAssemblyToPath(name)

    let references (path: string) =
        use image = new PEReader(File.OpenRead path)
        let metadata = image.GetMetadataReader()
        [ for handle in metadata.AssemblyReferences -> metadata.GetAssemblyReference(handle).GetAssemblyName() ]

    do
        this.add_ResolvingUnmanagedDll (fun _ name ->
            firstPath _.ResolveUnmanagedDllToPath(name)
            |> Option.fold (fun _ path -> System.Runtime.InteropServices.NativeLibrary.Load path) 0n)

    /// Notes where a library's dependencies are, and returns it with all of them but the tool's own.
    member _.Register(library: string) : string list =
        resolvers.Add(AssemblyDependencyResolver library)
        let found = ResizeArray [ library ]
        let waiting = Queue [ library ]

        while waiting.Count > 0 do
            for dependency in references (waiting.Dequeue()) |> List.choose locate do
                if not (found.Contains dependency) then
                    found.Add dependency
                    waiting.Enqueue dependency

        List.ofSeq found

    member this.Open(library: string) : Assembly =
        let name = AssemblyName.GetAssemblyName(library).Name
        let symbols = string (Path.ChangeExtension(library, ".pdb"))
        let read path = new MemoryStream(File.ReadAllBytes path)

        match this.Assemblies |> Seq.tryFind (fun loaded -> loaded.GetName().Name = name) with
        | Some loaded -> loaded
        | None when File.Exists symbols -> this.LoadFromStream(read library, read symbols)
        | None -> this.LoadFromStream(read library)

    /// The tool's own copy serves whatever version a plug-in was built against.
    override this.Load(name: AssemblyName) : Assembly | null =
        match locate name with
        | Some path -> this.Open path
        | None when hosted.ContainsKey(string name.Name) -> Assembly.Load(string name.Name)
        | None -> null
