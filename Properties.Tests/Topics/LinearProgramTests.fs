module Ssvh.Properties.Topics.LinearProgramTests

open Expecto
open MathNet.Numerics.LinearAlgebra
open Ssvh.Core.Numerics
open Ssvh.Core.Sampling
open Ssvh.Properties.Support

let private solve (cost: float[]) (a: Matrix<float>) (b: float[]) = LinearProgram.Minimise(cost, Dense.Of(a.Transpose()), b)

let private vector (values: float[]) = Vector<float>.Build.DenseOfArray values

/// A feasible x and feasible prices of equal value prove each other optimal.
let private expectCertificate (cost: float[]) (a: Matrix<float>) (b: float[]) =
    let solution = solve cost a b
    Expect.equal solution.Outcome LinearProgram.Outcome.Optimal "the outcome"
    let x, prices = vector solution.X, vector solution.Prices
    Expect.isGreaterThanOrEqual (x.Minimum()) 0.0 "the least x"
    expectNear 1e-8 ((a * x - vector b).L2Norm()) 0.0 "Ax − b"
    Expect.isGreaterThan ((vector cost - a.TransposeThisAndMultiply prices).Minimum()) -1e-8 "the least reduced cost"
    expectNear 1e-8 (x * vector cost) (prices * vector b) "the two values"

/// Feasible and bounded by construction. Small whole numbers make ties and degenerate corners common.
let private program (random: RandomSource) (draw: unit -> float) =
    let rows, columns = 1 + random.NextInt 6, 3 + random.NextInt 30
    let a = Matrix<float>.Build.Dense(rows, columns, (fun _ _ -> draw ()))

    let sparse () =
        Vector<float>.Build.Dense(columns, (fun _ -> if random.NextInt 3 = 0 then abs (draw ()) else 0.0))

    let cost = a.TransposeThisAndMultiply(Vector<float>.Build.Dense(rows, (fun _ -> draw ()))) + sparse ()
    cost.ToArray(), a, (a * sparse ()).ToArray()

[<Tests>]
let tests =
    testList
        "linear programs"
        [ forAllSeeds "the solution meets the optimality conditions" 200 (fun random ->
              program random random.NextNormal |||> expectCertificate)

          forAllSeeds "so it does at degenerate corners and with redundant rows" 300 (fun random ->
              let cost, a, b = program random (fun () -> float (random.NextInt 3 - 1))
              expectCertificate cost (a.Stack a) (Array.append b b))

          test "Beale's program, on which the steepest rule can cycle" {
              let a =
                  matrix
                      [ [ 0.25; -8.0; -1.0; 9.0; 1.0; 0.0; 0.0 ]
                        [ 0.5; -12.0; -0.5; 3.0; 0.0; 1.0; 0.0 ]
                        [ 0.0; 0.0; 1.0; 0.0; 0.0; 0.0; 1.0 ] ]

              expectCertificate [| -0.75; 20.0; -0.5; 6.0; 0.0; 0.0; 0.0 |] a [| 0.0; 0.0; 1.0 |]
          }

          test "infeasible and unbounded programs are told apart" {
              let outcome cost row b = (solve cost (matrix [ row ]) [| b |]).Outcome
              Expect.equal (outcome [| 1.0; 1.0 |] [ 1.0; 1.0 ] -1.0) LinearProgram.Outcome.Infeasible "x + y = −1"
              Expect.equal (outcome [| -1.0; 0.0 |] [ 1.0; -1.0 ] 1.0) LinearProgram.Outcome.Unbounded "x − y = 1"
          } ]
