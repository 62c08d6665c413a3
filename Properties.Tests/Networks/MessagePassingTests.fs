module Ssvh.Properties.Networks.MessagePassingTests

open System.Threading
open Expecto
open Ssvh.Core.Networks
open Ssvh.Core.Numerics
open Ssvh.Core.Sampling
open Ssvh.Properties.Support

let private fit input = MessagePassing.Fit("message-passing", input, CancellationToken.None)

let private draw (design: DcmmDesign) (random: RandomSource) =
    let model = design.Draw random
    model, model.Label(model.Draw random, 100, false, random)

/// The error over that of giving every node the average label.
let private relativeError design random =
    let model, input = draw design random
    let average = Dense(model.Pi.Rows, input.K).ShiftRows input.Prior

    KnownClasses.MembershipError(fit input, model.Pi)
    / KnownClasses.MembershipError(input, average, model.Pi)

let private gains name design =
    forAllSeeds $"it beats the average label {name}" 3 (fun random ->
        Expect.isLessThan (relativeError design random) 0.95 "the relative error")

[<Tests>]
let tests =
    testList
        "message passing"
        [ gains "at mean degree 3" (DcmmDesign(2000, 2, MeanDegree = 3.0, PureShare = 0.6))
          gains "when unlike nodes link" (DcmmDesign(1000, 2, MeanDegree = 8.0, PureShare = 0.6, OffDiagonal = 10.0))
          gains "when the signal is strong" (DcmmDesign(500, 2, MeanDegree = 100.0, PureShare = 1.0))

          forAllSeeds "it stays near the average label when the edges ignore the classes" 3 (fun random ->
              let design = DcmmDesign(1000, 3, MeanDegree = 20.0, OffDiagonal = 1.0)
              Expect.isLessThan (relativeError design random) 1.03 "the relative error")

          forAllSeeds "the unit of the weights does not matter" 2 (fun random ->
              let _, input = draw (DcmmDesign(300, 3, MeanDegree = 10.0)) random
              let edges = [| for struct (i, j, _) in input.Network.Edges() -> struct (i, j) |]
              let heavy = Network.FromEdges(300, edges, Array.create edges.Length 250.0)
              let other = fit (NetworkInput(heavy, input.Labels, input.LabelledNodes))
              Expect.isLessThan ((fit input).Memberships - other.Memberships |> _.InfinityNorm()) 1e-8 "the difference") ]
