namespace Ssvh.Experiments

open System
open System.Collections.Generic
open Ssvh.Core
open Ssvh.Core.Files
open Ssvh.Core.Sampling
open Ssvh.Core.Topics

/// A draw of a topic scenario, with its truth.
[<Sealed>]
type TopicSample internal (problem: TopicProblem, model: PlsiModel option, classes: (int * int)[]) =
    /// What an estimator sees.
    member _.Problem: TopicProblem = problem

    /// The true model, or null for a real corpus.
    member _.Model: PlsiModel | null = Option.toObj model

    /// Each document of known class, with that class's topic.
    member _.Classes: IReadOnlyList<int * int> = classes

module internal TopicScenarios =
    let private labelKeys =
        [ Parameter.Optional("labelled", Whole(2, Limits.Rows), "random words that get their true loadings")
          Parameter.Optional("label_ratio", Real(0.0, 1.0), "the same as a share of the vocabulary; by default 0.05")
          Parameter.Optional(
              "keywords",
              Whole(1, 1000),
              "in place of those, hard seeds for each topic, as a user would choose them"
          ) ]

    let private oneLabelKey (settings: Settings) =
        [ if labelKeys |> List.filter (fun key -> settings.Has key.Name) |> List.length > 1 then
              "give one of labelled, label_ratio and keywords" ]

    let private drawFrom (settings: Settings) (model: PlsiModel) (random: RandomSource) =
        let corpus = model.Sample random
        let share = settings.OptionalNumber("label_ratio").GetValueOrDefault 0.05

        let count =
            settings.OptionalInteger("labelled").GetValueOrDefault(int (Math.Round(share * float corpus.Vocabulary.Count)))

        let problem =
            if settings.Has "keywords" then
                TopicProblem(corpus, model.Keywords(settings.Integer "keywords"))
            else
                model.Label(corpus, count, random)

        TopicSample(problem, Some model, Array.indexed (model.Gamma.RowArgMax()))

    let private design (s: Settings) =
        PlsiDesign(
            Documents = s.Integer "documents",
            Words = s.Integer "words",
            K = s.Integer "k",
            Length = s.Integer "length",
            Anchors = s.Integer "anchors",
            WordConcentration = s.Number "word_concentration",
            DocumentConcentration = s.OptionalNumber "document_concentration",
            Imbalance = s.Number "imbalance"
        )

    let private plsi =
        let keys =
            [ Parameter.Integer("documents", 1000, 2, Limits.Rows, "documents")
              Parameter.Integer("words", 1000, 2, Limits.Rows, "size of the vocabulary")
              Parameter.Integer("k", 3, 2, Limits.Classes, "topics")
              Parameter.Integer("length", 100, 1, 10_000_000, "words in a document")
              Parameter.Integer("anchors", 5, 0, Limits.Rows, "words that each topic has to itself")
              Parameter.Number("word_concentration", 0.3, 1e-3, 1e6, "Dirichlet parameter of a word's loading")
              Parameter.Optional(
                  "document_concentration",
                  Real(1e-3, 1e6),
                  "Dirichlet parameter of a document's weights; by default 1/k"
              )
              Parameter.Number("imbalance", 1.0, 1.0, 1e6, "share of the first topic over that of the last") ]

        let check s = oneLabelKey s @ Scenario.Refusals (design s).Check
        let prepare s = fun random -> drawFrom s ((design s).Draw random) random
        Scenario.Define("plsi", "1", "generated corpora", keys @ labelKeys, check, prepare, _.Problem)

    let private corpusKeys =
        [ Parameter.File("corpus", "the real corpus")
          Parameter.Optional("vocab", OptionalPath, "its vocabulary, if it is counts") ]

    let private options (s: Settings) = if s.Has "vocab" then CorpusOptions(VocabularyPath = s.Text "vocab") else CorpusOptions()

    let private files (s: Settings) =
        [ for key in [ "corpus"; "vocab" ] do
              if s.Has key then
                  s.Text key ]

    let private calibrated =
        let keys = corpusKeys @ [ Parameter.Integer("k", 11, 2, Limits.Classes, "topics") ] @ labelKeys

        let prepare (s: Settings) =
            let calibrate () = PlsiModel.Calibrate(CorpusReader.Read(s.Text "corpus", null, options s), s.Integer "k")
            drawFrom s (SharedData.once ("plsi " + string (s.Integer "k")) (files s) calibrate)

        Scenario.Define(
            "plsi-calibrated",
            "1",
            "pLSI fitted to a real corpus by Topic-SCORE",
            keys,
            oneLabelKey,
            prepare,
            _.Problem
        )

    let private prepareReal (s: Settings) =
        let all, truth = SeedReader.Read(s.Text "seeds"), LabelTable.Read(s.Text "truth")
        let corpus = CorpusReader.Read(s.Text "corpus", all, options s)
        let position = corpus.DocumentIds |> Seq.mapi (fun index id -> id, index) |> readOnlyDict
        let struct (documents, labels, missing) = truth.Match(fun id -> position.GetValueOrDefault(id, -1))

        let topics =
            [| for name in truth.Classes ->
                   all.Topics
                   |> Seq.tryFindIndex ((=) name)
                   |> Option.defaultWith (fun () ->
                       raise (InputException("the class " + Wording.Quote name + " has no seeds", truth.Path))) |]

        if missing.Length > 0 then
            raise (InputException("the corpus has no document " + Wording.Some missing, truth.Path))

        let classes = Array.zip documents (labels.RowArgMax() |> Array.map (fun k -> topics[k]))

        fun (random: RandomSource) ->
            let keep (seeds: Seed[]) =
                let count = min seeds.Length (s.OptionalInteger("seeds_per_topic").GetValueOrDefault seeds.Length)

                if s.Text "pick" = "first" then
                    Array.take count seeds
                else
                    random.Choose(count, seeds.Length) |> Array.map (fun i -> seeds[i])

            let chosen =
                all.Topics
                |> Seq.collect (fun topic ->
                    keep
                        [| for seed in all.Seeds do
                               if seed.Topic = topic then
                                   seed |])

            TopicSample(TopicProblem(corpus, SeedWords(Array.ofSeq chosen)), None, classes)

    let private real =
        let keys =
            [ Parameter.File("seeds", "the keywords")
              Parameter.File("truth", "the documents' classes, named as the topics are")
              Parameter.Optional(
                  "seeds_per_topic",
                  Whole(1, Limits.Rows),
                  "how many of each topic's seeds to use; by default all"
              )
              Parameter.OneOf("pick", [ "first"; "random" ], "which of them") ]

        Scenario.Define(
            "corpus",
            "1",
            "a real corpus with known classes",
            corpusKeys @ keys,
            (fun _ -> []),
            prepareReal,
            _.Problem
        )

    let all: Scenario list = [ plsi; calibrated; real ]
