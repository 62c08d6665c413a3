/// Tables of small files with what reading each must give.
module Ssvh.Properties.FileCases

open System.Text
open Expecto
open Ssvh.Core.Files
open Ssvh.Properties.Support

/// The result written out, with a part of each notice in order; or parts of the error.
type Outcome =
    | Reads of result: string * notices: string list
    | Refuses of parts: string list

type Case =
    { Name: string
      File: string
      Text: string
      Labels: string
      Options: TableOptions
      Outcome: Outcome }

let reads name text result notices =
    { Name = name
      File = "in.txt"
      Text = text
      Labels = null
      Options = TableOptions()
      Outcome = Reads(result, notices) }

let refuses name text parts = { reads name text "" [] with Outcome = Refuses parts }
let given options (case: Case) = { case with Options = options }
let labelled labels (case: Case) = { case with Labels = labels }
let named file (case: Case) = { case with File = file }

let toolFile name = checkout ("Properties.Tests/Fixtures/tools/" + name)
let utf8 (text: string) = Encoding.UTF8.GetBytes text
let numbers (values: float seq) = values |> Seq.map (fun value -> $"%g{value}") |> String.concat " "

let expectNotices (actual: string seq) (parts: string list) =
    Expect.equal (Seq.length actual) parts.Length ("the number of notices: " + String.concat " / " actual)

    for notice, part in Seq.zip actual parts do
        Expect.stringContains notice part "a notice"

/// The reader gets the paths of the file and of any labels.
let table name (read: string -> string -> TableOptions -> string * string list) (cases: Case list) =
    testList
        name
        [ for case in cases do
              test case.Name {
                  use scratch = new Scratch()
                  let labels = if isNull case.Labels then null else scratch.Write("labels.txt", case.Labels)
                  let run () = read (scratch.Write(case.File, case.Text)) labels case.Options

                  match case.Outcome with
                  | Refuses parts -> expectRefusal parts run
                  | Reads(expected, parts) ->
                      let result, notices = run ()
                      Expect.equal result expected "the result"
                      expectNotices notices parts
              } ]
