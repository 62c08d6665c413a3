/// The report of `ssvh topics`.
module internal Ssvh.Experiments.TopicReport

open System.Collections.Generic
open System.Text.Json.Nodes
open Ssvh.Core.Files
open Ssvh.Core.Topics

type Content =
    { Name: string
      Topics: IReadOnlyList<TopicSummary>
      Diagnostics: JsonObject
      Warnings: IReadOnlyList<string> }

let private words (list: TopicWord seq) = list |> Seq.map _.Word |> String.concat ", "

let private details (topic: TopicSummary) =
    let seed (s: SeedSummary) =
        let fit = if s.Fit.HasValue then Digits.fixedAt 2 s.Fit.Value else "n/a"

        [ s.Word
          Digits.toError 1.0 s.Count
          Digits.fixedAt 2 s.Loading
          fit
          defaultArg (Option.ofObj s.BestTopic) "n/a" ]

    let document (d: TypicalDocument) = [ d.Id; Digits.fixedAt 2 d.Weight; defaultArg (Option.ofObj d.Opening) "" ]

    [ Heading topic.Name
      Paragraph("Top words: " + words topic.TopWords)
      Paragraph("Most distinctive words: " + words topic.DistinctiveWords)
      Tabular(Tables.words "Typical documents" [ "id"; "weight"; "opening" ] [ for d in topic.TypicalDocuments -> document d ])
      if topic.Seeds.Count > 0 then
          let caption = "Seeds; the fit is this topic's share of the other words in a seed's documents"
          Tabular(Tables.numbers caption [ "seed"; "count"; "loading"; "fit"; "fits best" ] [ for s in topic.Seeds -> seed s ]) ]

/// Writes the report, and returns the top words for the terminal.
let write (folder: OutputFolder) (content: Content) : string =
    let rows =
        [ for t in content.Topics -> [ t.Name; Digits.fixedAt 2 t.Share; Digits.fixedAt 2 t.Coherence; words t.TopWords ] ]

    let summary =
        [ Tables.words "Topics" [ "topic"; "share"; "NPMI"; "top words" ] rows
          FitBlocks.diagnostics content.Diagnostics ]

    Warnings(List.ofSeq content.Warnings) :: List.map Tabular summary
    @ List.collect details (List.ofSeq content.Topics)
    |> Page.write folder ("Topics of " + content.Name)

    String.concat "\n" (List.map Tables.terminal summary)
