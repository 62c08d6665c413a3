namespace Ssvh.Experiments

open System
open Ssvh.Experiments.Statistics

/// The performance measures of Morris, White and Crowther (2019, Statistics in Medicine 38, Table 6).
type internal Measure =
    | Bias
    | EmpiricalSe
    | ModelSe
    /// The model's standard error over the empirical one, less 1, in per cent.
    | ModelSeError
    | MeanSquaredError
    | RootMeanSquaredError
    | Coverage

    member this.Name: string =
        match this with
        | Bias -> "bias"
        | EmpiricalSe -> "empirical_se"
        | ModelSe -> "model_se"
        | ModelSeError -> "model_se_error_percent"
        | MeanSquaredError -> "mse"
        | RootMeanSquaredError -> "rmse"
        | Coverage -> "coverage"

type internal Performance = { Measure: Measure; Replicates: int; Result: Measured }

module internal Performances =
    let private squares (values: float[]) = Intervals.mean (moments (values |> Array.map (fun value -> value * value)))

    let private around (value: float) (se: float) (caution: Caution option) =
        { Value = value
          Se = se
          Lower = value - normal95 * se
          Upper = value + normal95 * se
          Caution = caution }

    /// The standard error is by the delta method.
    let private root (square: Measured) =
        { Value = sqrt square.Value
          Se = if square.Se = 0.0 then 0.0 else square.Se / (2.0 * sqrt square.Value)
          Lower = sqrt (max 0.0 square.Lower)
          Upper = sqrt square.Upper
          Caution = square.Caution }

    /// Its standard error is for normal errors, and covers less than 93% beyond a kurtosis of 3.35.
    let private empiricalSe (errors: Moments) =
        let n = float errors.Count

        let caution =
            if errors.Kurtosis > max 3.35 (3.0 + 2.0 * sqrt (24.0 / n)) then Some HeavyTail
            elif errors.Count < Intervals.fewestForMean then Some FewReplicates
            else None

        around errors.Sd (errors.Sd / sqrt (2.0 * (n - 1.0))) caution

    let private modelSeError (model: Measured) (empirical: Measured) =
        let ratio = model.Value / empirical.Value
        let relativeSe = sqrt ((model.Se / model.Value) ** 2.0 + (empirical.Se / empirical.Value) ** 2.0)

        around
            (100.0 * (ratio - 1.0))
            (100.0 * ratio * relativeSe)
            (if model.Has HeavyTail then model.Caution else empirical.Caution)

    let private coverage (covered: Moments) =
        let share = Intervals.share covered
        let se = sqrt (covered.Mean * (1.0 - covered.Mean) / float covered.Count)
        if se > 0.0 then { share with Se = se } else share

    /// From each replicate's estimate less its truth, its reported standard error, and 1 or 0 for whether its interval held
    /// the truth. The last two are empty for a method that gives none.
    let all (errors: float[]) (standardErrors: float[]) (covered: float[]) : Performance list =
        let row measure (values: float[]) result = { Measure = measure; Replicates = values.Length; Result = result }
        let sample = moments errors
        let empirical = empiricalSe sample
        let model = root (squares standardErrors)
        let squared = squares errors

        [ row Bias errors (Intervals.mean sample)
          row EmpiricalSe errors empirical
          row ModelSe standardErrors model
          row ModelSeError standardErrors (modelSeError model empirical)
          row MeanSquaredError errors squared
          row RootMeanSquaredError errors (root squared)
          row Coverage covered (coverage (moments covered)) ]
        |> List.filter (fun performance -> Double.IsFinite performance.Result.Value)
