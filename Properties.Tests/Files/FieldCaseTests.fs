/// The field's files, against the same data in a plain file or the sizes that generated them.
module Ssvh.Properties.FieldCaseTests

open Expecto
open Ssvh.Core.Files
open Ssvh.Core.Networks
open Ssvh.Core.Topics
open Ssvh.Core.VertexHunting
open Ssvh.Properties.Support

let private edges name =
    let network = Network.Read(fieldCase name)
    set [ for struct (i, j, _) in network.Edges() -> set [ network.Ids[i].TrimStart 'n'; network.Ids[j].TrimStart 'n' ] ]

let private points name labels = PointData.Read(fieldCase name, fieldCase labels).Points

let private sizes =
    [ "refused-networks/j.net", 120, 706
      "refused-networks/h.net", 120, 706
      "refused-networks/g.graphml", 120, 706
      "igraph-gml-name/g.gml", 120, 706
      "hash-rows/edges.csv", 8, 28
      "matrix-market/uint.mtx", 40, 254
      "matrix-market/fortran.mtx", 40, 254
      "matrix-market/tabs.mtx", 60, 482
      "gml/one-line.gml", 60, 482
      "gml/text-value.gml", 60, 482 ]

[<Tests>]
let tests =
    testList
        "field cases"
        [ for name in
              [ "float-ids/e.csv"
                "sif/e.sif"
                "refused-networks/a.csv"
                "refused-networks/g.adjlist"
                "igraph-gml-name/h.gml" ] do
              test name { Expect.equal (edges name) (edges "minus-one-label/e.csv") "the edges" }

          for name, nodes, links in sizes do
              test name {
                  let network = Network.Read(fieldCase name)
                  Expect.equal (network.NodeCount, network.EdgeCount) (nodes, links) "the size"
              }

          test "konect-bipartite" {
              Expect.equal (edges "konect-bipartite/out.b") (edges "konect-bipartite/fixed.csv") "the edges"
          }

          test "networkx-weights" {
              let weights name = [ for struct (_, _, weight) in Network.Read(fieldCase name).Edges() -> weight ]
              Expect.equal (weights "networkx-weights/e.txt") (weights "gephi-nodes/e.csv") "the weights"
          }

          test "labels with -1, and Gephi's nodes" {
              for name, count in [ "minus-one-label/l.csv", 12; "gephi-nodes/nodes2.csv", 15 ] do
                  let labels = LabelTable.Read(fieldCase name)
                  Expect.equal (List.ofSeq labels.Classes, labels.Ids.Count) ([ "0"; "1"; "2" ], count) name
          }

          test "npy-index-off-by-one" {
              expectRefusal [ "counts from 0" ] (fun () -> points "npy-index-off-by-one/p.npy" "npy-index-off-by-one/l.csv")
              Expect.equal (points "npy-index-off-by-one/p.npy" "npy-index-off-by-one/l1.csv").Ids.Count 300 "the points"
          }

          test "extra-numeric-columns" {
              let read name = (points ("extra-numeric-columns/" + name) "extra-numeric-columns/l.csv").Points
              Expect.equal (read "p.sscore", (read "p.sscore").ColumnCount) (read "p2.eigenvec", 4) "the components"
          }

          test "nodata-pixels" {
              expectText (points "nodata-pixels/p.csv" "nodata-pixels/l.csv").Description [ "120 missing cells" ]
          }

          test "refused-points" {
              for name in [ "c.npy"; "c.hdr" ] do
                  expectText
                      (PointTable.Read(fieldCase ("refused-points/" + name)).Description)
                      [ "300 pixels (15 × 20)"; "8 bands" ]

              let samples = points "refused-points/e.tsv" "refused-points/l.csv"
              Expect.equal (samples.Ids.Count, samples.Columns.Count, samples.Points[1, 2]) (24, 200, 16.58) "the samples"
          }

          test "workbooks" {
              let plain = (points "workbooks/ok.xlsx" "workbooks/labels.csv").Points
              Expect.equal (points "workbooks/hidden.xlsx" "workbooks/labels.csv").Points plain "past a hidden sheet"
              Expect.equal (points "workbooks/nfd.xlsx" "workbooks/labels-nfd.csv").Points plain "with accents stored apart"
          }

          test "gensim's dictionary gives the counts of the text" {
              let totals (corpus: Corpus) = Map(Seq.zip corpus.Vocabulary corpus.WordCounts)

              let counts =
                  CorpusReader.Read(
                      fieldCase "refused-seeds/c.mtx",
                      null,
                      CorpusOptions(VocabularyPath = fieldCase "refused-seeds/dict.txt")
                  )

              Expect.equal
                  (totals counts)
                  (totals (CorpusReader.Read(fieldCase "refused-seeds/c.txt", null, CorpusOptions(StopWords = [||]))))
                  "the words"
          } ]
