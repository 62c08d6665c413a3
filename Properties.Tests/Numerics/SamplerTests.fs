module Ssvh.Properties.SamplerTests

open System
open Expecto
open MathNet.Numerics.Distributions
open Ssvh.Core.Sampling
open Ssvh.Properties.Support

let private count = 100_000

/// The Kolmogorov–Smirnov test at level 0.001.
let private expectLaw (cdf: float -> float) (draws: float[]) =
    let n = float draws.Length
    let gap = Array.sort draws |> Array.mapi (fun i x -> abs (cdf x - (float i + 0.5) / n)) |> Array.max
    Expect.isLessThan gap (1.95 / sqrt n) "distance to the distribution"

/// Math.NET's rounds to zero below 1e-15, where a small shape still has mass; the series' first term is exact there.
let private gammaCdf shape x =
    if x < 1e-12 then
        x ** shape / MathNet.Numerics.SpecialFunctions.Gamma(shape + 1.0)
    else
        Gamma.CDF(shape, 1.0, x)

[<Tests>]
let tests =
    testList
        "samplers"
        [ test "uniform" {
              let random = RandomSource 1UL
              expectLaw id (Array.init count (fun _ -> random.NextUniform()))
          }

          test "normal, in the body and the tails" {
              let draws = Array.zeroCreate 4_000_000
              RandomSource(2UL).FillNormal(Span draws)
              expectLaw (fun x -> Normal.CDF(0.0, 1.0, x)) draws[..count]
              let tail = draws |> Array.filter (fun x -> abs x > 3.0) |> Array.map abs
              let mass = Normal.CDF(0.0, 1.0, -3.0)
              expectNear 400.0 (float tail.Length) (8e6 * mass) "draws beyond 3"
              expectLaw (fun x -> 1.0 - Normal.CDF(0.0, 1.0, -x) / mass) tail
          }

          for shape in [ 0.1; 1.0 / 3.0; 1.0; 4.5 ] do
              test $"gamma of shape {shape}, one at a time and in vectors" {
                  let random, draws = RandomSource 3UL, Array.zeroCreate count
                  random.FillGamma(Span draws, shape)
                  expectLaw (gammaCdf shape) draws
                  expectLaw (gammaCdf shape) (Array.init count (fun _ -> random.NextGamma shape))
              }

          test "a Dirichlet's margin is beta" {
              let draws = RandomSource(4UL).NextDirichlet(count, [| 0.3; 1.0; 2.0 |])
              expectLaw (fun x -> Beta.CDF(0.3, 3.0, x)) (draws.Column(0).ToArray())
          }

          test "the alias table draws in proportion" {
              let random, table = RandomSource 5UL, AliasTable(ReadOnlySpan [| 1.0; 0.0; 3.0; 6.0 |])
              let draws = Array.init count (fun _ -> table.Next random)

              for index, share in [ 0, 0.1; 1, 0.0; 2, 0.3; 3, 0.6 ] do
                  expectNear 0.006 (draws |> Array.averageBy (fun draw -> if draw = index then 1.0 else 0.0)) share "share"
          }

          test "neighbouring streams are independent" {
              expectLaw id (Array.init count (fun stream -> RandomSource(6UL, uint64 stream).NextUniform()))
          } ]
