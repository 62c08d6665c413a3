/// Short names for contents. Stored results are keyed by these, so they can never change.
module internal Ssvh.Experiments.Digest

open System
open System.IO
open System.Security.Cryptography
open System.Text

let ofText (text: string) : string = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes text), 0, 8)

let ofFile (path: string) : string =
    SharedData.once "digest" [ path ] (fun () ->
        use stream = File.OpenRead path
        Convert.ToHexStringLower(SHA256.HashData stream))

/// A file or a folder stands for its contents, so moving it changes nothing and editing it changes everything.
let ofPath (path: string) : string =
    if Directory.Exists path then
        Directory.GetFiles(path, "*", SearchOption.AllDirectories)
        |> Array.map (fun file -> Path.GetRelativePath(path, file) + "=" + ofFile file)
        |> Array.sortWith (fun a b -> String.CompareOrdinal(a, b))
        |> String.concat "\n"
        |> ofText
    else
        ofFile path
