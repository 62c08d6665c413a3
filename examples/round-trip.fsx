// Reads, fits, saves, loads and predicts, as `ssvh network`, `ssvh topics` and `ssvh predict` do.
// Run scripts/pack, then: dotnet fsi examples/round-trip.fsx
#r "nuget: Ssvh.Experiments, 0.1.0"

open System.IO
open Ssvh.Core.Fits
open Ssvh.Core.Networks
open Ssvh.Core.Topics
open Ssvh.Experiments

let folder = Directory.CreateDirectory("runs/round-trip").FullName

let file (name: string) (lines: string list) : string =
    File.WriteAllLines(Path.Combine(folder, name), lines)
    Path.Combine(folder, name)

let saveAndPredict (name: string) (analysis: Analysis) (newData: string) : unit =
    Seq.iter (eprintfn "warning: %s") analysis.Warnings
    analysis.Save(Path.Combine(folder, name))
    let prediction = SavedFit.Load(Path.Combine(folder, name)).Predict newData
    printfn "%s: %s is %.2f %s" name prediction.Ids[0] prediction.Shares[0, 0] prediction.Classes[0]

let edges = file "edges.csv" [ "source,target"; "a,b"; "b,c"; "a,c"; "c,d"; "d,e"; "e,f"; "d,f" ]
let network = NetworkData.Read(edges, file "labels.csv" [ "id,label"; "a,left"; "f,right" ])
let spreading = Estimators.Named(network, "label-spreading", "alpha=0.8")
saveAndPredict "network" (NetworkAnalysis.Fit(network, spreading)) (file "new-edges.csv" [ "source,target"; "g,a"; "g,b" ])

let texts = [ "bank money loan"; "match goal team"; "money loan rates"; "goal team coach" ]
let corpus = TopicData.Read(file "corpus.txt" texts, file "seeds.yaml" [ "finance: [money]"; "sport: [goal]" ])
saveAndPredict "topics" (TopicAnalysis.Fit corpus) (file "new-documents.txt" [ "a loan from the bank" ])
