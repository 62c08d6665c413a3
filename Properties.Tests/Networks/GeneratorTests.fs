module Ssvh.Properties.Networks.GeneratorTests

open Expecto
open MathNet.Numerics.LinearAlgebra
open Ssvh.Core.Networks
open Ssvh.Core.Sampling
open Ssvh.Properties.Support

[<Tests>]
let tests =
    testList
        "the DCMM generator"
        [ forAllSeeds "each pair is linked with its own probability, small or large" 3 (fun random ->
              let p = matrix [ [ 1.0; 0.6; 0.0 ]; [ 0.6; 1.0; 0.3 ]; [ 0.0; 0.3; 1.0 ] ]
              let model = Dcmm([| for i in 0..9 -> 0.2 + 0.14 * float i |], random.NextDirichlet(10, [| 0.5; 0.5; 0.5 |]), p)
              let draws, counts = 4000, Matrix<float>.Build.Dense(10, 10)

              for _ in 1..draws do
                  for struct (i, j, _) in (model.Draw random).Edges() do
                      counts[i, j] <- counts[i, j] + 1.0

              for struct (i, j, omega) in model.Omega().EnumerateIndexed() do
                  if i < j then
                      let chance = min omega 1.0
                      let spread = sqrt (chance * (1.0 - chance) / float draws)
                      expectNear (4.5 * spread + 1e-3) (counts[i, j] / float draws) chance $"the frequency of {i}-{j}")

          test "a sparse network too large for a loop over pairs has its mean degree" {
              let random = RandomSource 1UL
              let network = DcmmDesign(200_000, 5, MeanDegree = 2.0).Draw(random).Draw random
              expectNear 2500.0 (float network.EdgeCount) 200_000.0 "the number of edges"
          }

          forAllSeeds "designs without pure nodes keep away from the vertices" 5 (fun random ->
              let largest (model: Dcmm) = Seq.max (model.Memberships.Enumerate())

              expectNear
                  0.05
                  (largest (DcmmDesign(2000, 3, PureShare = 0.0, LargestShare = 0.7).Draw random))
                  0.65
                  "the largest share"

              expectNear 0.02 (largest (DcmmDesign.Disk(2000, 1.0, random))) (2.0 / 3.0 - 0.02) "the disk's largest share")

          forAllSeeds "calibration gives a valid model with the network's number of edges" 3 (fun random ->
              let network = DcmmDesign(400, 3, MeanDegree = 40.0, DegreeRatio = 20.0).Draw(random).Draw random
              let model = Dcmm.Calibrate(network, 3)
              expectNear 0.02 (model.ExpectedEdges / float network.EdgeCount) 1.0 "the ratio of edges"
              Expect.isLessThanOrEqual (Seq.max (model.Omega().Enumerate())) (1.0 + 1e-12) "the largest probability") ]
