module Ssvh.Properties.Topics.EstimatorTests

open System
open System.Threading
open Expecto
open MathNet.Numerics.LinearAlgebra
open Ssvh.Core.Sampling
open Ssvh.Core.Topics
open Ssvh.Core.VertexHunting
open Ssvh.Properties.Support

let private small (random: RandomSource) =
    PlsiDesign(K = 2 + random.NextInt 4, Documents = 80, Words = 70, Length = 80, Anchors = 2, WordConcentration = 0.7).Draw
        random

/// D₀ = AΓ, in documents of unequal length that are so long that no allowance for noise matters.
let private noiseless (truth: PlsiModel) =
    let frequencies = truth.Topics.Topics.TransposeAndMultiply truth.Weights
    Corpus(frequencies.MapIndexed(fun _ document value -> value * 1e14 * float (1 + document % 3)), truth.Topics.Vocabulary)

let private anchorsOf (truth: PlsiModel) topic =
    let a = truth.Topics.Topics
    [ 0 .. a.RowCount - 1 ] |> List.filter (fun word -> a[word, topic] = a.Row(word).Sum())

let private anchorSeeds (truth: PlsiModel) topics =
    SeedWords [ for topic in 0 .. topics - 1 -> Seed($"t{topic}", truth.Topics.Vocabulary[(anchorsOf truth topic).Head]) ]

let private sizeOf (truth: PlsiModel) = truth.Weights.ColumnCount

let private expectExact (fit: TopicFit) (truth: PlsiModel) = expectSame 1e-6 fit.Model.Topics truth.Topics.Topics "A"

let private projections =
    [ TopicProjection.Singular
      TopicProjection.Normalised
      TopicProjection.Regularised
      TopicProjection.SeedGuided ]

let private deterministic: ITopicEstimator list =
    [ AutoTopicEstimator()
      Algorithm3()
      Algorithm3.Paper
      Algorithm3.TopicScore(SuccessiveProjection())
      AnchorFree() ]

let private estimators = deterministic @ [ SeededLda(Sweeps = 10) ]

let private countsOf (corpus: Corpus) =
    let counts = Matrix<float>.Build.Dense(corpus.Vocabulary.Count, corpus.DocumentIds.Count)

    for document in 0 .. counts.ColumnCount - 1 do
        for struct (word, count) in corpus.Counts document do
            counts[word, document] <- count

    counts

let private exactness =
    testList
        "without noise"
        [ forAllSeeds "Theorem 4.2: Algorithm 3 returns A for any U and η with positive denominators" 40 (fun random ->
              let truth = small random
              let k = sizeOf truth

              // The first column of U is moved so that Uη is positive, which makes every denominator so.
              let eta = Array.init k (fun topic -> if topic = 0 then 1.0 else random.NextNormal())
              let u = normalMatrix random 80 k
              let positive = Vector<float>.Build.Dense(80, (fun _ -> random.NextUniform(0.1, 2.0)))
              u.SetColumn(0, u.Column 0 + positive - u * Vector<float>.Build.DenseOfArray eta)

              let paper =
                  Algorithm3(
                      Projection = TopicProjection(u, eta),
                      Hunter = Algorithm1(),
                      Tilt = TopicTilt.Loadings,
                      WeightWords = false
                  )

              let fit = paper.Fit(truth.Label(noiseless truth, 4 * k, random))
              expectExact fit truth
              expectNear 1e-5 (TopicLosses.VertexError(fit, truth).Value) 0.0 "the error in V"
              expectNear 1e-6 (TopicLosses.ExcessError(fit, truth).Value) 0.0 "the excess error")

          forAllSeeds "one anchor word a topic recovers A under every built-in projection" 15 (fun random ->
              let truth = small random
              let problem = TopicProblem(noiseless truth, anchorSeeds truth (sizeOf truth))

              for projection in projections do
                  let fit = Algorithm3(Projection = projection).Fit problem
                  expectExact fit truth
                  Expect.isEmpty fit.Warnings "the warnings")

          forAllSeeds "the column sums identify b where the loadings cannot" 20 (fun random ->
              let truth = small random
              let k, a = sizeOf truth, truth.Topics.Topics
              let mixed = [ 0..69 ] |> List.maxBy (fun word -> a.Row(word).Minimum() / a.Row(word).Sum())
              let words = mixed :: [ for topic in 1 .. k - 1 -> (anchorsOf truth topic).Head ]
              let problem = TopicProblem(noiseless truth, words, Matrix<float>.Build.DenseOfRowVectors(List.map a.Row words))
              let fit = Algorithm3().Fit problem
              Expect.equal (List.ofSeq fit.Warnings) [] "the warnings"
              expectExact fit truth
              let blind = Algorithm3(Tilt = TopicTilt.Loadings).Fit problem
              Expect.isGreaterThan (TopicLosses.TopicError(blind, truth)) 1e-7 "the error with b from the loadings")

          forAllSeeds "topics without seeds are found, after those with them" 20 (fun random ->
              let truth = small random
              let seeded = 1 + random.NextInt(sizeOf truth - 1)
              let fit = Algorithm3().Fit(TopicProblem(noiseless truth, anchorSeeds truth seeded, sizeOf truth))
              expectNear 1e-6 (TopicLosses.TopicError(fit, truth)) 0.0 "the error in A"

              expectSame
                  1e-6
                  (fit.Model.Topics.SubMatrix(0, 70, 0, seeded))
                  (truth.Topics.Topics.SubMatrix(0, 70, 0, seeded))
                  "the seeded")

          forAllSeeds "Topic-SCORE and AnchorFree recover A, and the seeds name their topics" 15 (fun random ->
              let truth = small random
              let problem = TopicProblem(noiseless truth, anchorSeeds truth (sizeOf truth))
              expectExact (Algorithm3.TopicScore(SuccessiveProjection()).Fit problem) truth
              expectExact (AnchorFree().Fit problem) truth)

          forAllSeeds "the true topics give back the documents' weights" 10 (fun random ->
              let truth = small random
              expectSame 1e-3 (truth.Topics.Predict(noiseless truth).Weights) truth.Weights "Γ") ]

let private invariants =
    testList
        "with noise"
        [ forAllSeeds "topics and documents are distributions" 8 (fun random ->
              let truth = small random
              let problem = truth.Label(truth.Sample random, 3 * sizeOf truth, random)

              for estimator in estimators do
                  let fit = estimator.Fit problem

                  for shares in [ fit.Model.Topics; fit.Documents().Weights.Transpose() ] do
                      Expect.all (shares.Enumerate()) (fun share -> share >= 0.0) $"{fit.Method} is not negative"
                      Expect.all (shares.ColumnSums()) (fun sum -> abs (sum - 1.0) < 1e-12) $"{fit.Method} sums to 1")

          forAllSeeds "the order of documents and words changes nothing" 6 (fun random ->
              let truth = small random
              let corpus, seeds = truth.Sample random, anchorSeeds truth (sizeOf truth)
              let counts, words, documents = countsOf corpus, random.Choose(70, 70), random.Choose(80, 80)
              let moved = Matrix<float>.Build.Dense(70, 80, (fun word document -> counts[words[word], documents[document]]))
              let shuffled = Corpus(moved, words |> Array.map (fun word -> corpus.Vocabulary[word]))
              let rows (order: int[]) (values: Matrix<float>) = Matrix<float>.Build.DenseOfRowVectors(Array.map values.Row order)

              for estimator in deterministic do
                  let first, second = estimator.Fit(TopicProblem(corpus, seeds)), estimator.Fit(TopicProblem(shuffled, seeds))
                  expectSame 1e-3 second.Model.Topics (rows words first.Model.Topics) $"A of {first.Method}"

                  expectSame
                      2e-2
                      (second.Documents().Weights)
                      (rows documents (first.Documents().Weights))
                      $"Γ of {first.Method}")

          test "a fit is repeatable, and stops when cancelled" {
              let random = RandomSource 1UL
              let truth = small random
              let problem = truth.Label(truth.Sample random, 15, random)

              for estimator in estimators do
                  expectSame 0.0 (estimator.Fit problem).Model.Topics (estimator.Fit problem).Model.Topics "A"

                  Expect.throwsT<OperationCanceledException>
                      (fun () -> estimator.Fit(problem, CancellationToken true) |> ignore)
                      "cancelled"
          }

          test "every method learns the topics, and auto beats its start and the unsupervised methods" {
              let random = RandomSource 2UL
              let truth = PlsiDesign(K = 4, Documents = 600, Words = 300, Length = 30, Imbalance = 4.0).Draw random
              let problem = TopicProblem(truth.Sample random, truth.Keywords 3)
              let error (estimator: ITopicEstimator) = TopicLosses.TopicError(estimator.Fit problem, truth)
              let frequencies = (countsOf problem.Corpus).RowSums()
              let flat = TopicFit("flat", problem, Matrix<float>.Build.DenseOfColumnVectors(List.replicate 4 frequencies))

              for estimator in [ Algorithm3() :> ITopicEstimator; AnchorFree(); SeededLda() ] do
                  Expect.isLessThan (error estimator) (0.6 * TopicLosses.TopicError(flat, truth)) $"{estimator}"

              for estimator in deterministic.Tail do
                  Expect.isLessThan (error (AutoTopicEstimator())) (error estimator) $"{estimator}"
          }

          test "auto draws documents toward their classes only if there are more themes than topics" {
              let random = RandomSource 3UL
              let truth = PlsiDesign(K = 5, Documents = 400, Words = 200).Draw random
              let corpus = truth.Sample random
              let fit seeded (k: int) = AutoTopicEstimator().Fit(TopicProblem(corpus, anchorSeeds truth seeded, k))
              Expect.equal (fit 5 5).Converged (Nullable true) "five of five"
              expectText (fit 5 5).Reason [ "class weighed 0 times" ]
              Expect.isGreaterThan (Overdispersion.Of(corpus, 3)) 10.0 "with too few topics"

              expectNear
                  0.003
                  (TopicLosses.TopicError(fit 3 5, truth))
                  (TopicLosses.TopicError(fit 5 5, truth))
                  "with two unseeded"

              let cut = AutoTopicEstimator(MostSweeps = 1).Fit(TopicProblem(corpus, 5))
              expectText (String.concat "" cut.Warnings) [ "limit of sweeps" ]
          }

          test "the generator draws each word as often as the model says" {
              let random = RandomSource 4UL
              let truth = PlsiDesign(Documents = 20, Words = 30, Length = 5000).Draw random

              let counts, expected =
                  countsOf (truth.Sample random), 5000.0 * truth.Topics.Topics.TransposeAndMultiply truth.Weights

              let cells = Seq.zip (counts.Enumerate()) (expected.Enumerate()) |> Seq.filter (fun (_, mean) -> mean > 5.0)
              Expect.all (counts.ColumnSums()) ((=) 5000.0) "the lengths"
              expectNear 0.25 (cells |> Seq.averageBy (fun (count, mean) -> (count - mean) ** 2.0 / mean)) 1.0 "χ² a cell"
          }

          test "calibration finds the model that a corpus came from" {
              let random = RandomSource 5UL
              let truth = PlsiDesign(Documents = 500, Words = 100, Length = 300).Draw random
              let corpus = truth.Sample random
              let calibrated = PlsiModel.Calibrate(corpus, 3)
              let fit = TopicFit("calibrated", TopicProblem(corpus, 3), calibrated.Topics.Topics)
              Expect.isLessThan (TopicLosses.WeightError(fit, truth)) 0.15 "the error in Γ"
              Expect.equal (calibrated.Sample random).TotalCount corpus.TotalCount "the size"
          } ]

[<Tests>]
let tests = testList "topic estimators" [ exactness; invariants ]
