// How often do two 95% intervals for a mean hold it, when the data are skewed?
open MathNet.Numerics.Distributions
open MathNet.Numerics.Statistics
open Ssvh.Core.Sampling
open Ssvh.Experiments

type Sample = { Values: float[]; TrueMean: float }

let draw (settings: Settings) (random: RandomSource) =
    let skew = settings.Number "skew"

    { Values = Array.init (settings.Integer "n") (fun _ -> exp (skew * random.NextNormal()))
      TrueMean = exp (skew * skew / 2.0) }

let keys =
    [ Parameter.Integer("n", 20, 2, 1_000_000, "observations")
      Parameter.Number("skew", 1.0, 0.01, 3.0, "standard deviation of their logarithm") ]

// Methods see the values alone; metrics see the whole sample.
let lognormal = Scenario.Create("lognormal", "1", keys, draw, _.Values)

let interval (quantile: float -> float) (values: float[]) (_: MethodContext) =
    let n = float values.Length
    let mean = Statistics.Mean values
    let error = Statistics.StandardDeviation values / sqrt n
    Estimate(mean, error, mean - quantile n * error, mean + quantile n * error)

let normal = Method.Create("normal", "1", [], interval (fun _ -> Normal.InvCDF(0.0, 1.0, 0.975)))
let student = Method.Create("student", "1", [], interval (fun n -> StudentT.InvCDF(0.0, 1.0, n - 1.0, 0.975)))
let mean = Metric.Estimate<Sample, Estimate>("mean", "1", _.TrueMean, id)
