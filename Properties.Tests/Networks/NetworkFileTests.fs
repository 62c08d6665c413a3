module Ssvh.Properties.Networks.NetworkFileTests

open System.Text
open Expecto
open Ssvh.Core
open Ssvh.Core.Files
open Ssvh.Core.Networks
open Ssvh.Properties.Support

let private read (text: string) =
    use scratch = new Scratch()
    Network.Read(scratch.Write("edges.txt", text))

let private edgesOf (network: Network) =
    set
        [ for struct (i, j, weight) in network.Edges() ->
              min network.Ids[i] network.Ids[j], max network.Ids[i] network.Ids[j], weight ]

let private unweighted =
    [ "a header", "source,target\n1,2\n2,3\n3,4\n"
      "no header", "1,2\n2,3\n3,4"
      "an unknown header", "Blog A;Blog B\r\n1;2\r\n2;3\r\n3;4\r\n"
      "SNAP comments", "# Undirected graph\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t4\n"
      "pandas' index", ",0,1\n0,1,2\n1,2,3\n2,3,4\n"
      "R's row names", "\"from\" \"to\"\n\"1\" 1 2\n\"2\" 2 3\n\"3\" 3 4\n"
      "other columns", "year,Target,Source\n2001,1,2\n2002,2,3\n2003,3,4\n"
      "Matrix Market", "%%MatrixMarket matrix coordinate pattern symmetric\n%note\n4 4 3\n2 1\n3 2\n4 3\n"
      "GML",
      "Creator \"a [b\"\ngraph\n[\n# note\nnode [ id 1 graphics [ id 9 ] ] node [ id 2 ] node [ id 3 ]\nedge [ source 1 target 2 ]\n"
      + "edge [ target 2 source 3 ] edge [ source 3 target 4 ] node [ id 4 label \"]\" ] ]" ]

let private weighted =
    [ "a weight column", "source,target,Weight\n1,2,0.5\n2,3,2\n"
      "R's table of frequencies", "source,target,Freq\n1,2,0.5\n1,3,0\n2,3,2\n"
      "a third field", "1 2 0.5\n2 3 2\n"
      "decimal commas", "source;target;weight\n1;2;0,5\n2;3;2\n"
      "real Matrix Market", "%%MatrixMarket matrix coordinate real general\n3 3 4\n1 2 0.5\n2 1 0.5\n2 3 2\n3 2 2\n"
      "GML values",
      "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 value 0.5 ] edge [ source 2 target 3 weight 2 ] ]" ]

let private faulty =
    [ "source,target\n1,2\n3\n4,5\n", [ "edges.txt:3:"; "no target" ]
      "source,target\n1,2\n2,3\n3,4,5\n4,5\n", [ "edges.txt:4:"; "3 fields" ]
      "source,target,weight\n1,2,1\n2,3,-1\n", [ "edges.txt:3:"; "weight is -1" ]
      "source,target,weight\n1,2,1\n2,3,heavy\n", [ "edges.txt:3:"; "'heavy'" ]
      "source,target\n", [ "no edges" ]
      "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 3\n", [ "edges.txt:3:"; "from 1 to 2" ]
      "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", [ "promises 2" ]
      "%%MatrixMarket matrix coordinate pattern general\n90000000 90000000 1\n1 2\n", [ "edges.txt:2:"; "number of rows" ]
      "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", [ "edges.txt:3:"; "'2'" ]
      "graph [\nnode [ id 1 ", [ "ends before" ] ]

[<Tests>]
let tests =
    testList
        "network files"
        [ for name, text in unweighted do
              test $"reads {name}" {
                  Expect.equal (edgesOf (read text)) (set [ "1", "2", 1.0; "2", "3", 1.0; "3", "4", 1.0 ]) "the edges"
              }

          for name, text in weighted do
              test $"reads {name}" { Expect.equal (edgesOf (read text)) (set [ "1", "2", 0.5; "2", "3", 2.0 ]) "the edges" }

          test "labels may name GML nodes by id or by label" {
              use scratch = new Scratch()

              let network =
                  read "graph [ node [ id 0 label \"R&#38;D\" ] node [ id 1 label \"0\" ] edge [ source 0 target 1 ] ]"

              let ids labels =
                  List.ofSeq (NetworkInput.Of(network, LabelTable.Read(scratch.Write("l.csv", labels))).Network.Ids)

              Expect.equal (ids "id,label\n0,a\n1,b\n") [ "0"; "1" ] "by id"
              Expect.equal (ids "id,label\nR&D,a\n0,b\n") [ "R&D"; "0" ] "by label"
          }

          test "faults name their line and cause" {
              for text, parts in faulty do
                  expectRefusal parts (fun () -> read text)
          }

          test "directed and repeated edges and self-loops follow the rule, and are counted" {
              let network = read "source,target,weight\na,b,1\na,b,2\nb,a,2.5\nb,c,1\nd,d,1\nc,e,0\n"
              Expect.equal (edgesOf network) (set [ "a", "b", 3.0; "b", "c", 1.0 ]) "the edges"
              Expect.sequenceEqual network.Ids [ "a"; "b"; "c"; "d"; "e" ] "the nodes"

              expectText
                  (String.concat "\n" network.Notices)
                  [ "1 pair"; "1 one-way edge"; "1 repeated edge"; "1 self-loop"; "1 edge of weight 0" ]
          }

          test "ids stay text through writing and reading" {
              use scratch = new Scratch()

              let ids =
                  [| "007"
                     "7"
                     "1e5"
                     "NA"
                     "=1+1"
                     "# a, \"b\""
                     "Zoë Müller-Lüdenscheid"
                     "12345678"
                     "123456789"
                     "alone" |]

              let network = Network.FromEdges(ids.Length, [| for i in 0..7 -> struct (i, i + 1) |], null, ids)
              NetworkFile.Write(scratch.Path "edges.csv", network)
              let again = Network.Read(scratch.Path "edges.csv")
              Expect.sequenceEqual again.Ids ids "the ids"
              Expect.equal (edgesOf again) (edgesOf network) "the edges"
          }

          test "a file of several parts numbers short and long ids in order" {
              let name i = if i % 2 = 0 then string i else "a-longer-name-" + string i
              let network = read (String.concat "\n" [ for i in 0..99_999 -> name i + "," + name (i + 1) ])
              Expect.isTrue (Seq.toArray network.Ids = Array.init 100_001 name) "the ids"
              Expect.isTrue (network.Edges() |> Seq.forall (fun (struct (i, j, _)) -> j = i + 1)) "the path"
          }

          test "labelled ids that the network lacks are named" {
              use scratch = new Scratch()
              let labels = LabelTable.Read(scratch.Write("labels.csv", "id,label\n1,x\n4,y\nghost,y\n"))
              let fit = LabelSpreading().Fit(NetworkInput.Of(read "1,2\n2,3\n3,4\n", labels))
              expectText (String.concat "\n" fit.Warnings) [ "'ghost'" ]
              expectRefusal [ "class 'y'"; "'4', 'ghost'" ] (fun () -> NetworkInput.Of(read "1,2\n2,3\n", labels))
          }

          forAllSeeds "a damaged file gives a network or an input error" 1500 (fun random ->
              let samples, marks = unweighted @ weighted, "0123456789 \t\n,;\"[]#%-.ex"
              let text = StringBuilder(snd samples[random.NextInt samples.Length])

              for _ in 0 .. random.NextInt 4 do
                  let at = random.NextInt text.Length

                  text.Remove(at, random.NextInt(min 3 (text.Length - at))).Insert(at, marks[random.NextInt marks.Length])
                  |> ignore

              try
                  let network = read (text.ToString())
                  Expect.equal (Seq.length (Seq.distinct network.Ids)) network.NodeCount "the distinct ids"
              with :? InputException as fault ->
                  Expect.isNotNull fault.File "the file at fault")

          test "the political blogs read as published" {
              let network = Network.Read(publicData "polblogs/original.gml")
              Expect.equal (network.NodeCount, network.EdgeCount) (1490, 16715) "the nodes and edges"
              let fit = AutoMembership().Fit(NetworkInput(network, 2))

              Expect.equal
                  (fit.Uninformed |> Seq.filter (fun node -> node.Reason = UninformedReason.Isolated) |> Seq.length)
                  266
                  "the isolated nodes"
          } ]
