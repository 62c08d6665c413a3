/// The report of `ssvh topics`.
module internal Ssvh.Experiments.TopicReport

open System.IO
open Ssvh.Core.Files
open Ssvh.Core.Topics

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

let private summary (analysis: TopicAnalysis) =
    let rows =
        [ for t in analysis.Summaries -> [ t.Name; Digits.fixedAt 2 t.Share; Digits.fixedAt 2 t.Coherence; words t.TopWords ] ]

    [ Tables.words "Topics" [ "topic"; "share"; "NPMI"; "top words" ] rows
      FitBlocks.diagnostics analysis.Diagnostics ]

let terminal (analysis: TopicAnalysis) : string = String.concat "\n" (List.map Tables.terminal (summary analysis))

let write (folder: OutputFolder) (analysis: TopicAnalysis) : unit =
    Warnings(List.ofSeq analysis.Warnings) :: List.map Tabular (summary analysis)
    @ List.collect details (List.ofSeq analysis.Summaries)
    |> Page.write folder ("Topics of " + string (Path.GetFileName(Path.TrimEndingDirectorySeparator analysis.Data.CorpusPath)))
