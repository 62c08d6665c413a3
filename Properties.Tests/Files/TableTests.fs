/// Files as people save them.
module Ssvh.Properties.TableTests

open System
open System.IO
open System.IO.Compression
open System.Text
open Expecto
open Ssvh.Core
open Ssvh.Core.Files
open Ssvh.Core.Numerics
open Ssvh.Properties.Support

let private utf8 (text: string) = Encoding.UTF8.GetBytes text
let private clean = "id,x,y\n007,0.5,-1.25\n1e5,2,3\nNA,4.5,0\né,1,1\n"
let private values = matrix [ [ 0.5; -1.25 ]; [ 2; 3 ]; [ 4.5; 0 ]; [ 1; 1 ] ]

let private gzip (bytes: byte[]) =
    use packed = new MemoryStream()
    using (new GZipStream(packed, CompressionLevel.Fastest)) (fun stream -> stream.Write bytes)
    packed.ToArray()

let private sample (name: string) = File.ReadAllBytes(checkout ("Properties.Tests/Fixtures/" + name))

let private savedForms =
    [ "a byte-order mark", utf8 ("\uFEFF" + clean)
      "UTF-16", Encoding.Unicode.GetBytes("\uFEFF" + clean)
      "UTF-16 without a mark", Encoding.BigEndianUnicode.GetBytes clean
      "Windows-1252", Encoding.Latin1.GetBytes clean
      "accents stored apart", utf8 (clean.Replace("é", "e\u0301"))
      "a column of remarks", utf8 (clean.Replace("y\n", "y,remarks\n").Replace("2,3\n", "2,3,checked\n"))
      "CRLF", utf8 (clean.Replace("\n", "\r\n"))
      "CR", utf8 (clean.Replace("\n", "\r"))
      "tabs", utf8 (clean.Replace(",", "\t"))
      "runs of spaces", utf8 (clean.Replace(",", "   "))
      "padded commas", utf8 (clean.Replace(",", " , "))
      "semicolons and decimal commas", utf8 (clean.Replace(",", ";").Replace(".", ","))
      "blank lines and trailing columns", utf8 ("\n" + clean.Replace("\n", ",,\n,,,,\n\n"))
      "a title", utf8 ("Spectra, 2024 survey\n\n" + clean)
      "a title in a padded row", utf8 ("Spectra,,\n" + clean)
      "a comment", utf8 ("# made by hand\n" + clean)
      "a header in capitals", utf8 (clean.Replace("id,x,y", "ID,X,Y"))
      "R's write.csv",
      utf8 "\"\",\"id\",\"x\",\"y\"\n\"1\",\"007\",0.5,-1.25\n\"2\",\"1e5\",2,3\n\"3\",\"NA\",4.5,0\n\"4\",\"é\",1,1\n"
      "R's write.table", utf8 "\"x\" \"y\"\n\"007\" 0.5 -1.25\n\"1e5\" 2 3\n\"NA\" 4.5 0\n\"é\" 1 1\n"
      "pandas' index as the id", utf8 (clean.Substring 2)
      "gzip", gzip (utf8 clean)
      "a workbook", sample "points.xlsx" ]

let private badPoints =
    [ "a missing coordinate", "id,x,y\na,1,2\nb,3,\nc,1,1\n", [ "in.csv:3"; "'y' is missing" ]
      "a missing coordinate in the first row", "1.5,\n2,3\n4,5\n", [ "in.csv:" ]
      "NaN", "x,y\n1,2\nNaN,3\n", [ "in.csv:3"; "missing" ]
      "text for a number", "x,y\n1,2\n3,abc\n", [ "in.csv:3"; "'abc'" ]
      "a conflicting id", "id,x\na,1\nb,2\na,3\n", [ "in.csv:4"; "line 2" ]
      "a long row", "x,y\n1,2\n3,4\n5,6,7\n", [ "in.csv:4"; "3 fields" ]
      "an open quote", "id,x\na,1\n\"b,2\nc,3\n", [ "in.csv:3"; "never closes" ]
      "thousands separators", "x\ty\n1,234\t2\n3\t4\n", [ "in.csv:2"; "thousands" ]
      "a row of totals", "id,x\na,1\nb,2\nTotal,3\n", [ "in.csv:4"; "summary" ]
      "nothing", "\n\n", [ "is empty" ] ]

let private labelForms =
    [ "soft", "id,a,b\n1,0.25,0.75\n2,1,0\n"
      "in percent", "id,a,b\n1,25,75\n2,100,0\n"
      "with percent signs", "id,a,b\n1,25%,75%\n2,100%,\n"
      "with unlabelled rows", "id,a,b\n1,0.25,0.75\n3,NA,NA\n4,,\n2,1,0\n"
      "with an index", ",id,a,b\n0,1,0.25,0.75\n1,2,1,0\n"
      "with remarks and the id last", "a,b,note,id\n0.25,0.75,fine,1\n1,0,,2\n"
      "repeated alike", "id,a,b\n1,0.25,0.75\n2,1,0\n1,0.25,0.75\n" ]

let private read reader (bytes: byte[]) =
    use scratch = new Scratch()
    reader (scratch.Bytes("in.csv", bytes))

[<Tests>]
let points =
    testList
        "points files"
        [ for form, bytes in savedForms do
              test form {
                  let table = read PointTable.Read bytes
                  Expect.sequenceEqual table.Ids [ "007"; "1e5"; "NA"; "é" ] "ids"
                  Expect.equal table.Points values "values"
              }

          test "without a header or ids" {
              let table = read PointTable.Read (utf8 "0.5 -1.25\n2 3\n4.5 0\n1 1")
              Expect.equal (List.ofSeq table.Ids, table.Points) ([ "1"; "2"; "3"; "4" ], values) "table"
          }

          for name in [ "points.npy"; "points-fortran-f4.npy" ] do
              test name { Expect.equal (read PointTable.Read (sample name)).Points values "values" }

          for fault, text, parts in badPoints do
              test fault { expectRefusal parts (fun () -> read PointTable.Read (utf8 text)) }

          test "wavelengths above spectra are names, not a point" {
              let table = read PointTable.Read (utf8 ("400,500,600\n" + String.replicate 6 "0.1,0.7,0.2\n"))

              Expect.equal
                  (List.ofSeq table.Columns, table.Ids.Count, table.Notices.Count)
                  ([ "400"; "500"; "600" ], 6, 1)
                  "table"
          }

          test "pandas' header over whole numbers is not a point" {
              let table = read PointTable.Read (utf8 "0,1,2\n51,35,14\n49,30,14\n")
              Expect.equal table.Points (matrix [ [ 51; 35; 14 ]; [ 49; 30; 14 ] ]) "values"
              expectText (Seq.exactlyOne (read PointTable.Read (utf8 "0,1\n5,3\n4,3\n")).Notices) [ "took 0,1 as a point" ]
          }

          for name in [ "X"; "Unnamed: 0"; "sample_id" ] do
              test $"'{name}' beside an index holds the ids" {
                  let rows = String.Concat [ for i in 1..5 -> $"{i},{10 * i},{i}.5\n" ]
                  let table = read PointTable.Read (utf8 ($",{name},x\n" + rows))
                  Expect.equal (table.Ids[4], List.ofSeq table.Columns) ("50", [ "x" ]) "the last id and the columns"
              }

          test "a stray byte does not turn UTF-8 into another encoding" {
              expectRefusal [ "in.csv:1"; "partly UTF-8" ] (fun () ->
                  read PointTable.Read (Array.append [| 0xA0uy |] (utf8 clean)))
          }

          test "a cut gzip file" {
              let packed = gzip (utf8 (String.replicate 500 "1.5,2.5\n"))
              expectRefusal [ "in.csv" ] (fun () -> read PointTable.Read packed[.. packed.Length - 12])
          }

          test "an index from 0 with labels by row number is ambiguous" {
              let table = read PointTable.Read (utf8 ",x\n0,0.5\n1,2\n2,3\n")
              expectRefusal [ "counts from 0" ] (fun () -> table.WithLabels(read LabelTable.Read (utf8 "id,label\n1,a\n2,b\n")))
          }

          test "a label for an unknown point names its line" {
              let labels = read LabelTable.Read (utf8 "id,label\n007,a\n7,b\n")
              expectRefusal [ "in.csv:3"; "'7'" ] (fun () -> (read PointTable.Read (utf8 clean)).WithLabels labels)
          } ]

[<Tests>]
let labels =
    testList
        "labels files"
        [ for form, text in labelForms do
              test form {
                  let table = read LabelTable.Read (utf8 text)
                  Expect.equal (List.ofSeq table.Ids, List.ofSeq table.Classes) ([ "1"; "2" ], [ "a"; "b" ]) "names"
                  Expect.equal table.Labels (matrix [ [ 0.25; 0.75 ]; [ 1; 0 ] ]) "labels"
              }

          for header in [ "id,label\n"; "Node,Party\n"; "" ] do
              test $"hard labels under the header '{header.Trim()}'" {
                  let table = read LabelTable.Read (utf8 (header + "5,c10\n6,c2\n7,NA\n8,c10\n"))
                  Expect.sequenceEqual table.Classes [ "c2"; "c10" ] "classes"
                  Expect.equal table.Labels (matrix [ [ 0; 1 ]; [ 1; 0 ]; [ 0; 1 ] ]) "labels"
              }

          for text in
              [ ",sample,cluster\n1,7,1\n2,14,2\n3,21,1\n"
                ",row,species\n1,7,1a\n2,14,2b\n3,21,1a\n"
                "id,class,confidence\n7,a,0.9\n14,b,1\n21,a,1\n" ] do
              test $"hard labels among other columns: {text.Split('\n')[0]}" {
                  let table = read LabelTable.Read (utf8 text)
                  Expect.equal (List.ofSeq table.Ids, table.Notices.Count) ([ "7"; "14"; "21" ], 1) "the ids and one notice"
                  Expect.equal table.Labels (matrix [ [ 1; 0 ]; [ 0; 1 ]; [ 1; 0 ] ]) "labels"
              }

          test "two shares beside an index are soft labels" {
              let table = read LabelTable.Read (utf8 ",a,b\n3,25,75\n8,100,0\n9,24,75\n")
              Expect.equal (List.ofSeq table.Ids, List.ofSeq table.Classes) ([ "3"; "8"; "9" ], [ "a"; "b" ]) "names"
          }

          test "3 and 3.0 are one class, and a lone column of shares is not classes" {
              Expect.sequenceEqual (read LabelTable.Read (utf8 "id,label\n1,3\n2,3.0\n3,1.0\n")).Classes [ "1"; "3" ] "classes"
              expectRefusal [ "in.csv:3"; "share" ] (fun () -> read LabelTable.Read (utf8 "id,a\n1,1\n2,0.25\n3,0\n"))
          }

          test "rounded labels are scaled, with a notice" {
              let table = read LabelTable.Read (utf8 "id,a,b,c\n1,0.33,0.33,0.33\n")
              expectNear 1e-15 table.Labels[0, 0] (1.0 / 3.0) "share"
              expectText (Seq.exactlyOne table.Notices) [ "0.99" ]
          }

          test "conflicts and negatives name their lines" {
              expectRefusal [ "in.csv:4"; "line 2" ] (fun () -> read LabelTable.Read (utf8 "id,label\n1,a\n2,b\n1,b\n"))
              expectRefusal [ "in.csv:3"; "negative" ] (fun () -> read LabelTable.Read (utf8 "id,a,b\n1,1,0\n2,-1,2\n"))
          } ]

[<Tests>]
let writing =
    test "names are inert in a spreadsheet, and are read back as they were" {
        use scratch = new Scratch()
        let names = [| "=1+1"; "'=x"; "@a"; "-5"; "+b"; "a,\"b\"\nc"; " padded "; "# note"; "it's"; "a;b" |]
        let numbers = Dense.Build(names.Length, 1, (fun i _ -> 0.1 * float i + 1e-17))
        CsvWriter.WriteMatrix(scratch.Path "out.csv", [ "id"; "=x" ], names, numbers)
        let table = PointTable.Read(scratch.Path "out.csv")
        Expect.sequenceEqual table.Ids names "ids"
        Expect.sequenceEqual table.Columns [ "=x" ] "columns"
        Expect.equal table.Points (numbers.ToMatrix()) "numbers"
        expectText (scratch.Read "out.csv") [ "id,'=x\n'=1+1,"; "\n'@a,"; "\n-5," ]
    }

[<Tests>]
let limits =
    testList
        "limits"
        [ test "a long line" {
              expectRefusal [ "in.csv:1"; "limit" ] (fun () -> read PointTable.Read (Array.create (Limits.LineBytes + 2) '1'B))
          }
          test "too many columns" {
              expectRefusal [ "limit" ] (fun () -> read PointTable.Read (utf8 (String.replicate 300_000 "1,")))
          }

          test "too many classes" {
              expectRefusal [ "K = 201" ] (fun () ->
                  read LabelTable.Read (utf8 (String.Concat [ for i in 0..200 -> $"{i},c{i}\n" ])))
          }

          test "a gzip file that unpacks past the limit" {
              let part = gzip (Array.zeroCreate (1 <<< 24))
              expectRefusal [ "unpacks" ] (fun () -> read PointTable.Read (Array.concat (List.replicate 65 part)))
          }

          test "an array that claims too many cells" {
              let header = "{'descr': '<f8', 'fortran_order': False, 'shape': (99999999, 99999), }"
              let bytes = Array.concat [ [| 0x93uy |]; utf8 "NUMPY"; [| 1uy; 0uy; byte header.Length; 0uy |]; utf8 header ]
              expectRefusal [ "limit" ] (fun () -> read PointTable.Read bytes)
          }

          test "deep YAML, and aliases that multiply" {
              let bomb = "a0: &a0 [x, x]\n" + String.Concat [ for i in 1..40 -> $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n" ]
              expectRefusal [ "limits for YAML" ] (fun () -> Yaml.Parse(bomb, "in"))
              expectRefusal [ "limits for YAML" ] (fun () -> Yaml.Parse(String('[', 10_000), "in"))
          } ]
