/// Damaged files may give a result or an input error, and nothing else.
module Ssvh.Properties.FuzzProperties

open System.IO
open System.Text
open Expecto
open Ssvh.Core
open Ssvh.Core.Files
open Ssvh.Core.Networks
open Ssvh.Core.Sampling
open Ssvh.Core.Topics
open Ssvh.Core.VertexHunting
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

let private network path = box (Network.Read path)
let private corpus path = box (CorpusReader.Read path)
let private vocabulary path = box (VocabularyFile.Read(path, [| 2 |], ResizeArray(), null))
let private pointsWith options path = box (PointTable.ReadWithGaps(path, options))
let private labelsAs meaning path = box (LabelTable.ReadForPoints(path, TableOptions(), meaning))

let private envi (path: string) =
    File.Copy(checkout "Properties.Tests/Fixtures/tools/gd.bil", path + ".img")
    box (PointTable.ReadWithGaps(path, TableOptions()))

let private readers: (string * byte[] * (string -> obj)) list =
    [ "points", text "title\nid,x,y\na,0.5,1\n\"b\",2,3\nc,4,5\n", PointTable.Read >> box
      "points without a header", text "1 0,5\n2 1,5\n3 2\n4 7\n5 1\n", PointTable.Read >> box
      "npy", file "Properties.Tests/Fixtures/points.npy", PointTable.Read >> box
      "xlsx", file "Properties.Tests/Fixtures/points.xlsx", PointTable.Read >> box
      "soft labels", text ",id,a,b\n0,1,0.5,0.5\n1,2,1,0\n2,3,NA,NA\n", LabelTable.Read >> box
      "hard labels", text "1;a\n2;b\n3;a\n", LabelTable.Read >> box
      "labels beside an index", text ",row,kind\n1,7,a\n2,9,b\n3,4,a\n", LabelTable.Read >> box
      "weighted seeds", text "word,topic,weight\nfig,food,1\nbus,travel,0.5\n", SeedReader.Read >> box
      "vocabulary", text ",word\n0,fig\n1,pear\n", vocabulary
      "gensim's dictionary", text "2\n1\tfig\t2\n0\tpear\t1\n", vocabulary
      "a vocabulary in JSON", text "{\"fig\": 1, \"pear\": 0}", vocabulary
      "points with gaps", text "# id,x,y\na,NA,\"1,234.5\"\nb,-9999,3\nc,4,5\n", pointsWith (TableOptions())
      "points in columns", text "gene\tS1\tS2\ng\t1\t2\ng\t3\tNA\n", pointsWith (TableOptions(Transpose = true))
      "chosen columns", text "id,x,y\na,1,2\nb,3,4\n", pointsWith (TableOptions(IdColumn = "1", Columns = [| "2-3" |]))
      "ENVI", file "Properties.Tests/Fixtures/tools/gd.hdr", envi
      "ranges", text "id,a,b,RMSE\n1,<0.5,,1\n2,0.2..0.4,>0.1,2\n1,1,0,3\n", labelsAs LabelMeaning.Pure
      "orders", text "id,label\n1,a>b\n2,c\n3,b<c;a>c\n", labelsAs LabelMeaning.Order
      for name in [ "nx.gml"; "ig.graphml"; "nx.net"; "nx.edgelist"; "nx.adjlist"; "ig.adj" ] do
          name, file ("Properties.Tests/Fixtures/tools/" + name), network
      "Pajek's matrix", text "*Vertices 3 1\n*Matrix\n1 3\n*Arcslist\n1 2 3\n", network
      "a named matrix", text ",a,b,c\na,0,1,0\nb,1,0,2\nc,0,2,0\n", network
      "a bipartite matrix", text ",x,y\na,0,2\nb,1,0\n", network
      "a dense Matrix Market", text "%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n", network
      "KONECT", text "% bip weighted\n1 1 2 9\n1 2 1 9\n", network
      "SIF", text "a pp b c\nb pp d\nc pp a\ne\n", network
      "JSON Lines", text "{\"id\": 1, \"text\": \"fig \\u00e9t\"}\n{\"id\": 2, \"text\": [\"pear\"]}\n", corpus
      "a table of counts", text "doc,fig,pear,plum\nd1,1,0,2\nd2,0,3,1\n", corpus
      "LIWC", text "%\n1\ta\n2\tb\n%\nx*\t1\t2\ny\t2\n", SeedReader.Read >> box
      "nested seeds", text "a:\n  p: [x, y]\n  q: 0.5\nb: z\n", SeedReader.Read >> box
      "seeds in columns", text "a,b,c\nx,y,z\nw,,\n", SeedReader.Read >> box
      "study", file "configs/paper/table2.yaml", Study.Load >> box ]

[<Tests>]
let tests =
    testList
        "fuzzing"
        [ for name, original, reader in readers do
              forAllSeeds name 120 (fun random ->
                  use scratch = new Scratch()
                  let bytes = List.fold (fun bytes _ -> damage random bytes) original [ 0 .. random.NextInt 4 ]

                  try
                      Expect.isNotNull (reader (scratch.Bytes("input", bytes))) "a result"
                  with
                  | :? InputException
                  | :? StudyException as fault -> expectText fault.Message [ "input" ]) ]
