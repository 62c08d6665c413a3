/// Damaged files may give a result or an input error, and nothing else.
module Ssvh.Properties.FuzzProperties

open System.IO
open System.Text
open Expecto
open Ssvh.Core
open Ssvh.Core.Files
open Ssvh.Core.Sampling
open Ssvh.Experiments
open Ssvh.Properties.Support

let private tokens =
    "\" , ; \t \n \r - . 0 1e999 99999999999 NA # % [ ] { } : & * ! ' é id \u0000 \\".Split ' '
    |> Array.append [| " " |]
    |> Array.map Encoding.UTF8.GetBytes

let private damage (random: RandomSource) (bytes: byte[]) =
    let at = random.NextInt(bytes.Length + 1)

    match random.NextInt 5 with
    | 0 -> bytes[.. at - 1]
    | 1 -> Array.append bytes[.. at - 1] bytes[at + 1 + random.NextInt 8 ..]
    | 2 -> Array.concat [ bytes[.. at - 1]; [| byte (random.NextInt 256) |]; bytes[at + 1 ..] ]
    | _ -> Array.concat [ bytes[.. at - 1]; tokens[random.NextInt tokens.Length]; bytes[at..] ]

let private text (content: string) = Encoding.UTF8.GetBytes content
let private file (name: string) = File.ReadAllBytes(checkout name)

let private readers: (string * byte[] * (string -> obj)) list =
    [ "points", text "title\nid,x,y\na,0.5,1\n\"b\",2,3\nc,4,5\n", PointTable.Read >> box
      "points without a header", text "1 0,5\n2 1,5\n3 2\n4 7\n5 1\n", PointTable.Read >> box
      "npy", file "Properties.Tests/Fixtures/points.npy", PointTable.Read >> box
      "xlsx", file "Properties.Tests/Fixtures/points.xlsx", PointTable.Read >> box
      "soft labels", text ",id,a,b\n0,1,0.5,0.5\n1,2,1,0\n2,3,NA,NA\n", LabelTable.Read >> box
      "hard labels", text "1;a\n2;b\n3;a\n", LabelTable.Read >> box
      "labels beside an index", text ",row,kind\n1,7,a\n2,9,b\n3,4,a\n", LabelTable.Read >> box
      "weighted seeds", text "word,topic,weight\nfig,food,1\nbus,travel,0.5\n", Topics.SeedReader.Read >> box
      "vocabulary", text ",word\n0,fig\n1,pear\n", (fun path -> Topics.VocabularyFile.Read(path, [| 2 |], ResizeArray(), null))
      "study", file "configs/paper/table2.yaml", Study.Load >> box ]

[<Tests>]
let tests =
    testList
        "fuzzing"
        [ for name, original, reader in readers do
              forAllSeeds name 400 (fun random ->
                  use scratch = new Scratch()
                  let bytes = List.fold (fun bytes _ -> damage random bytes) original [ 0 .. random.NextInt 4 ]

                  try
                      Expect.isNotNull (reader (scratch.Bytes("input", bytes))) "a result"
                  with
                  | :? InputException
                  | :? StudyException as fault -> expectText fault.Message [ "input" ]) ]
