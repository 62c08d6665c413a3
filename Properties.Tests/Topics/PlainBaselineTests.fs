/// The topic baselines against their definitions, written out for corpora of a few words.
module Ssvh.Properties.Topics.PlainBaselineTests

open System.Threading
open Expecto
open MathNet.Numerics.LinearAlgebra
open Ssvh.Core.Numerics
open Ssvh.Core.Sampling
open Ssvh.Core.Topics
open Ssvh.Properties.Support

let private build (rows: int) (columns: int) (entry: int -> int -> float) : Matrix<float> =
    Matrix<float>.Build.Dense(rows, columns, System.Func<int, int, float> entry)

/// Documents by words.
let private counts =
    matrix
        [ [ 6; 3; 2; 1; 0; 2 ]
          [ 2; 1; 1; 1; 0; 1 ]
          [ 1; 9; 4; 3; 1; 0 ]
          [ 1; 0; 0; 0; 0; 0 ]
          [ 0; 1; 2; 8; 11; 4 ]
          [ 1; 0; 1; 2; 3; 3 ]
          [ 0; 0; 0; 1; 1; 0 ] ]

let private corpus () = Corpus(counts.Transpose(), [| "ball"; "goal"; "team"; "bank"; "loan"; "day" |])

let private seeded (k: int) =
    TopicProblem(corpus (), SeedWords([ Seed("sport", "ball"); Seed("sport", "goal", 0.5); Seed("money", "loan") ]), k)

let private cases =
    [ test "the sampler's mean is the posterior mean over all 3^5 assignments" {
          let tokens = [| 0, 0; 0, 0; 0, 1; 1, 1; 1, 2 |]
          let prior, alpha = matrix [ [ 0.9; 0.2; 0.3 ]; [ 0.2; 0.5; 0.1 ]; [ 0.1; 0.4; 1.5 ] ], 0.3
          let sizes = prior.ColumnSums()

          // The chance of an assignment, by Pólya's urn, and its counts of words by topics.
          let assignment (code: int) =
              let words, documents = build 3 3 (fun _ _ -> 0.0), build 2 3 (fun _ _ -> alpha)
              let mutable chance = 1.0

              for index, (document, word) in Array.indexed tokens do
                  let topic = code / pown 3 index % 3
                  let ofWord = (prior[word, topic] + words[word, topic]) / (sizes[topic] + words.Column(topic).Sum())
                  chance <- chance * documents[document, topic] * ofWord
                  words[word, topic] <- words[word, topic] + 1.0
                  documents[document, topic] <- documents[document, topic] + 1.0

              chance, words

          let all = Array.init 243 assignment
          let total = Array.sumBy fst all

          let mean word topic =
              all |> Array.sumBy (fun (chance, words: Matrix<float>) -> chance * words[word, topic] / total)

          let tiny = Corpus(matrix [ [ 2; 0 ]; [ 1; 1 ]; [ 0; 1 ] ])
          let sampler = GibbsSampler(tiny, Dense.Of(prior.Clone()), alpha, RandomSource 1UL)
          let sum = build 3 3 (fun _ _ -> 0.0)

          for _ in 1..50000 do
              sampler.Sweep()
              sum.Add(sampler.WordTopics.ToMatrix(), sum)

          expectSame 0.04 (sum.Transpose().Divide(50000.0).Subtract prior) (build 3 3 mean) "the mean counts"
      }
      test "seeded LDA averages the later sweeps, without the seeds' pseudo-counts" {
          // A tenth of the counts 11, 14 and 16, halved for the seed of weight 0.5.
          let seeds = Map [ (0, 0), 1.1; (1, 0), 0.7; (4, 1), 1.6 ]
          let pseudo = build 6 3 (fun word topic -> defaultArg (seeds.TryFind((word, topic))) 0.0)
          let sampler = GibbsSampler(corpus (), Dense.Of(pseudo.Add 0.1), 1.0 / 3.0, RandomSource 0UL)

          let states =
              Array.init 7 (fun _ ->
                  sampler.Sweep()
                  sampler.WordTopics.ToMatrix().Transpose())

          let mean word topic = states[3..] |> Array.averageBy (fun state -> state[word, topic] - pseudo[word, topic])
          let fit = SeededLda(Sweeps = 7).Fit(seeded 3, CancellationToken.None)
          expectSame 1e-10 (fit.Model.A.ToMatrix()) ((build 6 3 mean).NormalizeColumns 1.0) "the topics"
      }
      for normalise in [ true; false ] do
          test $"AnchorFree's two topics are the ends of the leading eigenvectors' span, normalised: {normalise}" {
              let lengths, totals = counts.RowSums(), counts.ColumnSums()
              let root word = if normalise then sqrt totals[word] else 1.0

              let pairs v w document =
                  counts[document, v] * (counts[document, w] - (if v = w then 1.0 else 0.0))
                  / (lengths[document] - 1.0)

              let together = build 6 6 (fun v w -> List.sumBy (pairs v w) [ 0; 1; 2; 4; 5; 6 ] / (root v * root w))
              let vectors = (together.Evd Symmetricity.Symmetric).EigenVectors
              let first word = root word * abs vectors[word, 5]
              let ratios = Array.init 6 (fun word -> root word * vectors[word, 4] / first word)
              let ends = [| Array.min ratios; Array.max ratios |]
              let topics = build 6 2 (fun word side -> first word * abs (ratios[word] - ends[side]))
              let shares = topics.NormalizeColumns 1.0
              let sport = if shares[0, 0] > shares[0, 1] then 0 else 1
              let fit = AnchorFree(NormaliseWords = normalise).Fit(seeded 2, CancellationToken.None)
              expectSame 1e-5 (fit.Model.A.ToMatrix()) (build 6 2 (fun word k -> shares[word, (sport + k) % 2])) "the topics"
              Expect.isTrue fit.Converged.Value "converged"
          } ]

[<Tests>]
let tests = testList "topic baseline formulas" cases
