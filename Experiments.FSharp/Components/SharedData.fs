/// Work that many cells share, such as reading a data set or calibrating a model on it.
module internal Ssvh.Experiments.SharedData

open System.Collections.Concurrent
open System.IO

let private cache = ConcurrentDictionary<string, Lazy<objnull>>()

/// Computes a value once for as long as the files behind it stay unchanged.
let once (purpose: string) (paths: string list) (compute: unit -> 'Value) : 'Value =
    let stamp (path: string) = path + "@" + string (File.GetLastWriteTimeUtc path).Ticks
    let key = String.concat "\n" (purpose :: List.map stamp paths)
    unbox (cache.GetOrAdd(key, (fun _ -> lazy (box (compute ())))).Value)
