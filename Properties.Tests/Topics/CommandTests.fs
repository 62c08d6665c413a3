/// `ssvh topics`, run as a process.
module Ssvh.Properties.TopicCommandTests

open Expecto
open Ssvh.Properties.Support
open Ssvh.Properties.RunTool

[<Tests>]
let tests =
    testList
        "ssvh topics"
        [ test "a corpus, from simulate to its topics and predictions" {
              use scratch = new Scratch()

              scratch.Write("s.yaml", "scenario: {kind: plsi, documents: 300, words: 200, keywords: 3}\nmethods: [auto]")
              |> ignore

              ssvh scratch 0 "simulate s.yaml --out data" |> ignore

              expectText
                  (ssvh scratch 0 "topics data/counts.txt --vocab data/vocab.txt --seeds data/seeds.csv --out fit").Out
                  [ "top words" ]

              let truth, found = largest scratch "data/true-weights.csv", largest scratch "fit/documents.csv"

              Expect.isGreaterThan
                  (truth |> Map.filter (fun id k -> found[id] = k)).Count
                  275
                  "documents whose largest topic is found"

              ssvh scratch 0 "predict fit data/counts.txt --vocab data/vocab.txt --out again.csv" |> ignore
              expectSame 1e-6 (points scratch "again.csv") (points scratch "fit/documents.csv") "predictions"
          }

          // Stemmers are found by reflection, which the native build has only for the types that it is told of.
          test "the tool can stem in every language" {
              use scratch = new Scratch()

              scratch.Write("toy.txt", "banks money loans\nmatch goals teams\nmoney loan bank\ngoal team match\n")
              |> ignore

              for language in Ssvh.Core.Topics.Languages.All |> Seq.truncate (if isNative then 100 else 1) do
                  ssvh scratch 0 $"topics toy.txt -k 2 --min-count 1 --language {language.Code} --stem --out {language.Code}"
                  |> ignore

              Expect.equal (points scratch "en/topics.csv").RowCount 6 "the English stems"
          }

          test "a toy corpus without seeds gets distinct topics, and a warning" {
              use scratch = new Scratch()

              scratch.Write("toy.txt", "bank money loan\nmatch goal team\nmoney loan bank\ngoal team match\n")
              |> ignore

              expectText (ssvh scratch 0 "topics toy.txt -k 2 --out fit").Error [ "may be noise" ]
              let shares = points scratch "fit/documents.csv"
              Expect.isGreaterThan (abs (shares[0, 0] - shares[1, 0])) 0.8 "the gap between unlike documents"
          } ]
