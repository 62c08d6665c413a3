/// What is exact, beyond the memberships of Theorem 4.1 (b), when the estimators are given Ω itself.
module Ssvh.Properties.Networks.TheoremTests

open System.Threading
open Expecto
open MathNet.Numerics.LinearAlgebra
open Ssvh.Core.Networks
open Ssvh.Core.Sampling
open Ssvh.Core.VertexHunting
open Ssvh.Properties.Support

let private nodes = 60

/// A model whose first 2K nodes are pure, and whose P may have negative eigenvalues.
let private drawModel (random: RandomSource) =
    let k = 2 + random.NextInt 3
    let memberships = random.NextDirichlet(nodes, Array.create k 1.0)

    for i in 0 .. 2 * k - 1 do
        memberships.SetRow(i, Array.init k (fun j -> if j = i % k then 1.0 else 0.0))

    let low, high = if random.NextInt 3 = 0 then 2.5, 3.0 else 0.05, 0.3
    let upper = Matrix<float>.Build.Dense(k, k, (fun i j -> if i < j then random.NextUniform(low, high) else 0.0))
    let p = upper + upper.Transpose() + Matrix<float>.Build.DenseIdentity k
    Dcmm(Array.init nodes (fun _ -> random.NextUniform(0.1, 0.5)), memberships, p)

let private labelling (model: Dcmm) (network: Network) first count =
    NetworkInput(network, model.Memberships.SubMatrix(first, count, 0, model.K), [| first .. first + count - 1 |])

let private pureLabels (model: Dcmm) = labelling model (Network.FromMatrix(model.Omega())) 0 (2 * model.K)
let private mixedLabels (model: Dcmm) = labelling model (Network.FromMatrix(model.Omega())) (2 * model.K) (6 * model.K)

/// A generic U and η, with Uη positive.
let private drawProjection (random: RandomSource) (model: Dcmm) =
    let positive = Matrix<float>.Build.Dense(nodes, model.K, (fun _ _ -> random.NextUniform()))
    let turn = (normalMatrix random model.K model.K).QR().Q
    (positive + model.Memberships) * turn, turn.Transpose() * Vector<float>.Build.Dense(model.K, (fun _ -> random.NextUniform()))

let private builtIn =
    [ Embedding.Eigenvectors; Embedding.RegularizedEigenvectors; Embedding.Communities; Embedding.DiffusedLabels ]

let private expectModel (fit: NetworkFit) (model: Dcmm) =
    expectSame 1e-5 fit.Memberships model.Memberships $"Π from {fit.Method}"
    expectSame 1e-5 fit.P model.P $"P from {fit.Method}"
    Seq.iter2 (fun found wanted -> expectNear 1e-5 found wanted $"θ from {fit.Method}") fit.Theta model.Theta

[<Tests>]
let tests =
    testList
        "networks without noise"
        [ forAllSeeds "Theorem 4.1 (a): the points are tilted mixtures of K vertices" 30 (fun random ->
              let model = drawModel random
              let u, eta = drawProjection random model
              let embedded = Embedding.Of(u, eta.ToArray()).Embed(mixedLabels model, CancellationToken.None)
              let theta = Matrix<float>.Build.DenseOfDiagonalArray(Seq.toArray model.Theta)
              let big = model.P * model.Memberships.Transpose() * theta * u
              let b = Matrix<float>.Build.DenseOfDiagonalVector(big * eta)
              Expect.isGreaterThan (b.Diagonal().Minimum()) 0.0 "the least entry of b"
              let expected = (model.Memberships * b).NormalizeRows 1.0 * b.Inverse() * big
              expectSame 1e-9 (embedded.PointsOf([| 0 .. nodes - 1 |]).ToMatrix()) expected "the points")

          forAllSeeds "every built-in embedding recovers P and θ too, from mixed labels or one-hot ones" 10 (fun random ->
              let model = drawModel random
              expectModel (Algorithm2.Paper.Fit(mixedLabels model)) model

              for embedding in builtIn do
                  expectModel (Algorithm2(Embedding = embedding).Fit(mixedLabels model)) model
                  expectModel (Algorithm2(Embedding = embedding).Fit(pureLabels model)) model)

          forAllSeeds "Mixed-SCORE recovers the model from its pure nodes" 20 (fun random ->
              let model = drawModel random
              expectModel (MixedScore(Hunter = SuccessiveProjection(), Trim = 0.0).Fit(mixedLabels model)) model)

          forAllSeeds "the errors of an exact fit are zero, whatever its embedding" 10 (fun random ->
              let model = drawModel random
              let input = mixedLabels model
              let frame = ScoreFrame(model, input.Network, CancellationToken.None)

              for embedding in builtIn do
                  let fit = Algorithm2(Embedding = embedding).Fit input
                  expectNear 1e-5 (frame.VertexError fit) 0.0 "the error in V"
                  expectNear 1e-5 (frame.CloudVertexError fit) 0.0 "the error against the cloud's simplex"
                  expectNear 1e-5 (frame.ExcessError fit) 0.0 "the excess error")

          forAllSeeds "a saved fit places new nodes exactly" 10 (fun random ->
              let model = drawModel random
              let omega, known = model.Omega(), nodes - 5
              let fit = Algorithm2().Fit(labelling model (Network.FromMatrix(omega.SubMatrix(0, known, 0, known))) 0 24)
              let saved = fit.ToPredictor()

              let placed =
                  MembershipPredictor(saved.Ids, saved.Memberships, saved.Map, saved.Prior).Predict(Network.FromMatrix omega)

              Expect.sequenceEqual placed.Ids [ for id in known + 1 .. nodes -> string id ] "the new ids"
              expectSame 1e-5 placed.Memberships (model.Memberships.SubMatrix(known, 5, 0, model.K)) "the new memberships") ]
