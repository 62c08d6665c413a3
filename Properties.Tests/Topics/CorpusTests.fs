module Ssvh.Properties.Topics.CorpusTests

open System
open System.IO
open System.Text
open Expecto
open Ssvh.Core
open Ssvh.Core.Topics
open Ssvh.Properties.Support

let private bags (corpus: Corpus) =
    [ for document in 0 .. corpus.DocumentIds.Count - 1 ->
          Map [ for struct (word, count) in corpus.Counts document -> corpus.Vocabulary[word], count ] ]

let private read (name: string) (text: string) (seeds: string list) (options: CorpusOptions) =
    use scratch = new Scratch()
    let seedWords = if seeds.IsEmpty then null else SeedWords [ for seed in seeds -> Seed("topic", seed) ]
    CorpusReader.Read(scratch.Write(name, text), seedWords, options)

let private words text seeds options = (read "corpus.txt" text seeds options).Vocabulary |> List.ofSeq

let private readCounts (text: string) =
    use scratch = new Scratch()
    read "counts.txt" text [] (CorpusOptions(VocabularyPath = scratch.Write("vocab.txt", "apple\npear\nplum\nfig\n")))

let private readSeeds (name: string) (text: string) =
    use scratch = new Scratch()
    [ for seed in SeedReader.Read(scratch.Write(name, text)).Seeds -> seed.Topic, seed.Pattern, seed.Weight ]

let private fruit = [ Map [ "apple", 2.0; "pear", 1.0 ]; Map.empty; Map [ "pear", 1.0; "plum", 1.0 ] ]
let private triplets = "1 1 2\n1 2 1\n3 2 1\n3 3 1\n"
let private market = "%%MatrixMarket matrix coordinate integer general\n% made by a test\n"

let private forms =
    testList
        "input forms"
        [ for name, text in
              [ "lines.txt", "An apple, a pear, an APPLE.\r\n\r\nPlum and pear\r\n"
                "table.csv", "id,Text,year\na,\"An apple, a pear,\nan apple\",2001\nb,,2002\n  \nc,plum pear,2003\n"
                "r.csv", "\"\",\"text\"\n\"1\",\"apple apple pear\"\n\"2\",NA\n\"3\",\"plum pear\"\n"
                "pandas.csv", "text\napple apple pear\n\"\"\nplum pear\n"
                "spaces.csv", "text\napple apple pear\nthe\n# plum pear\n"
                "table.tsv", "id\ttext\n1\tapple, apple, pear\n2\t\n3\t\"Plum\" and pear\n"
                "reviews.csv", "user_id,stars,review\nu,1,the apple and an apple pear\nu,2,\nv,3,plum pear\n"
                "tidy.csv", "\"\",document,term,n\n1,a,apple,2\n2,a,pear,1\n3,b,fig,0\n4,c,pear,1\n5,c,plum,1\n"
                "unnamed.txt", "id;text\n1;apple apple pear\n2;\n3;plum pear" ] do
              test name { Expect.equal (bags (read name text [] null)) fruit "the counts" }

          for name, text in
              [ "triplets", triplets
                "triplets with a header", "document,word,count\n" + triplets.Replace(' ', ',')
                "named columns in another order", "Count,source,WordId,DocId\n2,a,1,1\n1,a,2,1\n1,b,2,3\n1,b,3,3\n"
                "triplets from 0", "0 0 1\n0 0 1\n0 1 1\n2 1 1\n2 2 1\n"
                "UCI", "3\n4\n4\n" + triplets
                "Matrix Market", market + "3 4 4\n" + triplets
                "Matrix Market with words as rows", market + "4 3 4\n1 1 2\n2 1 1\n2 3 1\n3 3 1\n" ] do
              test name { Expect.equal (bags (readCounts text)) fruit "the counts" }

          for name, text in
              [ "header.txt", "word\napple\npear\nplum\n"
                "longer.csv", "term\napple\npear\nplum\nfig\nlime\n"
                "pandas.csv", ",0\n0,apple\n1,pear\n2,plum\n"
                "r.csv", "\"\",\"x\"\n\"1\",\"apple\"\n\"2\",\"pear\"\n\"3\",\"plum\"\n"
                "untidy.csv", "Word list\nword,count,\napple,2,\n,,\npear,2,\nplum,1,\n"
                "shuffled.tsv", "plum\t2\napple\t0\npear\t1\n" ] do
              test $"a vocabulary in {name}" {
                  use scratch = new Scratch()
                  let options = CorpusOptions(VocabularyPath = scratch.Write(name, text))
                  Expect.equal (bags (read "counts.txt" triplets [] options)) fruit "the counts"
              }

          test "a first word that could be a header stays if the counts need it" {
              use scratch = new Scratch()
              let options = CorpusOptions(VocabularyPath = scratch.Write("vocab.csv", "word\npear\nplum\n"))
              Expect.sequenceEqual (read "counts.txt" triplets [] options).Vocabulary [ "word"; "pear"; "plum" ] "the words"
          }

          test "seeds in rows keep their weights, whatever the columns' order" {
              let wanted = [ "food", "pizza", 1.0; "food", "soup", 0.5 ]
              Expect.equal (readSeeds "s.csv" "word,topic,weight\npizza,food,\nsoup,food,0.5\n") wanted "with weights"
              Expect.equal (readSeeds "s.csv" ",topic,word\n1,food,pizza\n") [ wanted.Head ] "with the topic first"
          }

          test "a folder" {
              use scratch = new Scratch()
              Directory.CreateDirectory(scratch.Path "more") |> ignore

              for name, text in [ "a.txt", "apple\npear apple"; "b.txt", ""; "more/c.txt", "plum pear"; "photo.png", "fig" ] do
                  scratch.Write(name, text) |> ignore

              let corpus = CorpusReader.Read(scratch.Path "")
              Expect.equal (bags corpus) fruit "the counts"
              Expect.sequenceEqual corpus.DocumentIds [ "a.txt"; "b.txt"; "more/c.txt" ] "the ids"
              expectText corpus.Notices[0] [ "photo.png" ]
          }

          test "a named column, with ids that stay text" {
              let corpus = read "t.csv" "id,story\n007,apple\nNA,pear\n" [] (CorpusOptions(TextColumn = "Story"))
              Expect.sequenceEqual corpus.DocumentIds [ "007"; "NA" ] "the ids"
          }

          test "faults name their cause and line" {
              expectRefusal [ "t.csv:1"; "'story'" ] (fun () -> read "t.csv" "id,story\n1,apple\n" [] null)
              expectRefusal [ "t.csv:3"; "also on line 2" ] (fun () -> read "t.csv" "id,text\n1,apple\n1,pear\n" [] null)
              expectRefusal [ "t.csv:3"; "quotes" ] (fun () -> read "t.csv" "id,text\n1,fig\n2,apple, pear\n3,fig\n" [] null)
              expectRefusal [ "d.jsonl:1"; "JSON" ] (fun () -> read "d.jsonl" "{\"kind\":\"apple\"}\n" [] null)
              expectRefusal [ "no words" ] (fun () -> read "t.txt" "the of\nand\n" [] null)
              expectRefusal [ "counts.txt:2"; "-1" ] (fun () -> readCounts "1 1 1\n1 2 -1\n")
              expectRefusal [ "9 words"; "names 4" ] (fun () -> readCounts "1 9 1\n")
              expectRefusal [ "promises 5" ] (fun () -> readCounts ("3\n4\n5\n" + triplets))
              expectRefusal [ "limit" ] (fun () -> readCounts (market + "2000000000 4 4\n" + triplets))
          }

          forAllSeeds "a damaged file gives a corpus or an input error" 300 (fun random ->
              let pick (choices: 'Choice list) = choices[random.NextInt choices.Length]

              let text =
                  StringBuilder(
                      pick
                          [ "3\n4\n4\n" + triplets
                            market + "3 4 4\n" + triplets
                            "id,text\n1,\"a pear\"\n2,fig\n"
                            "n,tale\n1,a fig or a pear\n"
                            "doc,word,n\na,fig,1\nb,pear,2\n" ]
                  )

              for _ in 0 .. random.NextInt 4 do
                  let piece = pick [ ""; "\n"; "\""; "-"; "0"; "99999999999"; ","; " "; "é"; "%"; "."; "\uFFFE"; "'" ]
                  let at = random.NextInt text.Length
                  text.Remove(at, 1).Insert(at, piece) |> ignore

              try
                  let corpus = if random.NextInt 2 = 0 then readCounts (string text) else read "c.txt" (string text) [] null
                  Expect.isGreaterThan corpus.TotalCount 0.0 "the size"
              with :? InputException ->
                  ()) ]

let private tokenising =
    testList
        "tokenising"
        [ for name, text, expected in
              [ "Greek", "ΛΌΓΟΣ, λόγος; Οικονομία", [ "λόγος"; "οικονομία" ]
                "Bengali", "অর্থনীতি ক্রিকেট। অর্থনীতি", [ "অর্থনীতি"; "ক্রিকেট" ]
                "accents, composed or not", "Café cafe\u0301 CAFÉ naïve İzmir", [ "café"; "naïve"; "izmir" ]
                "apostrophes, numbers and typography",
                "Britain’s 'ﬁsh' o'clock don’t 2024 mp3 co\u00ADop",
                [ "britain"; "fish"; "o'clock"; "mp3"; "coop" ] ] do
              test name { Expect.equal (words text [] null) expected "the words" }

          test "stop words and frequency limits never drop a seed" {
              let text = "the who rare economy often both pear 1984\nwho often both pear\noften both\n"
              let options = CorpusOptions(MinCount = 2, MaxShare = 0.7, StopWords = [ "The"; "who" ])
              Expect.equal (words text [] options) [ "pear" ] "without seeds"
              let kept = words text [ "WHO"; "econom*"; "often"; "1984" ] options
              Expect.equal kept [ "who"; "economy"; "often"; "pear"; "1984" ] "with them"
          }

          test "a phrase is one word, and the longest wins" {
              let text = "Bank of England interest rates; bank of England museum\nthe bank\n"
              let corpus = read "c.txt" text [ "bank of england"; "Bank of England Museum"; "interest rate*" ] null
              let first = Map [ "bank of england", 1.0; "interest rates", 1.0; "bank of england museum", 1.0 ]
              Expect.equal (bags corpus) [ first; Map [ "bank", 1.0 ] ] "the counts"
          } ]

let private seeds =
    testList
        "seeds"
        [ test "lists, weights and tables" {
              let expected = [ "a", "no", 1.0; "a", "econom*", 1.0; "b", "null", 1.0 ]
              Expect.equal (readSeeds "s.yaml" "a: [no, econom*]\nb:\n  - null\n") expected "lists"
              Expect.equal (readSeeds "s.txt" "a: no, econom*\nb: null\n") expected "bare words"
              Expect.equal (readSeeds "s.csv" "word,topic\nno,a\neconom*,a\nnull,b\n") expected "a table"
              Expect.equal (readSeeds "s.yaml" "a: {x: 0.25, y: 0}\nb: {x: 3}") [ "a", "x", 0.25; "b", "x", 3.0 ] "weights"
          }

          test "faults name their line" {
              expectRefusal [ "s.yaml:2"; "'b' has no seeds" ] (fun () -> readSeeds "s.yaml" "a: [x]\nb: []\n")
              expectRefusal [ "s.yaml:2"; "also on line 1" ] (fun () -> readSeeds "s.yaml" "a: [x]\na: [y]\n")
              expectRefusal [ "s.yaml:1"; "weight of 'x'" ] (fun () -> readSeeds "s.yaml" "a: {x: -1}\n")
              expectRefusal [ "no topics" ] (fun () -> readSeeds "s.yaml" "- x\n- y\n")
          } ]

[<Tests>]
let tests = testList "corpora" [ forms; tokenising; seeds ]
