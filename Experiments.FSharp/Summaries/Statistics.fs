module internal Ssvh.Experiments.Statistics

open System
open MathNet.Numerics.Distributions

/// A sample's location with its Monte Carlo standard error. NaN marks what too few values cannot give.
type Description =
    {
        Count: int
        Mean: float
        MeanSe: float
        Median: float
        MedianSe: float
        /// The median absolute deviation, not rescaled.
        Mad: float
    }

    member this.Of(statistic: Statistic) : float * float =
        if statistic.IsMean then this.Mean, this.MeanSe else this.Median, this.MedianSe

let private median (sorted: float[]) = (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2.0

/// The mean and its standard error.
let mean (values: float[]) : float * float =
    let n = float values.Length
    let centre = Array.sum values / n
    centre, sqrt (Array.sumBy (fun x -> (x - centre) * (x - centre)) values / (n * (n - 1.0)))

/// McKean and Schrader's estimate from the distribution-free interval for the median, with Price and Bonett's exact level.
let private medianSe (sorted: float[]) =
    let n = sorted.Length
    let rank = max 1 (int (Math.Round(float (n + 1) / 2.0 - sqrt (float n))))

    let z =
        if n <= 1000 then
            Normal.InvCDF(0.0, 1.0, 1.0 - Binomial.CDF(0.5, n, float (rank - 1)))
        else
            float (n + 1 - 2 * rank) / sqrt (float n)

    if n < 2 then nan else (sorted[n - rank] - sorted[rank - 1]) / (2.0 * z)

/// The distances from the median, sorted. They fall and then rise along the sample, so merging from its ends sorts them.
let private deviations (sorted: float[]) (middle: float) =
    let result = Array.zeroCreate<float> sorted.Length
    let mutable low = 0

    for next in sorted.Length - 1 .. -1 .. 0 do
        let below, above = middle - sorted[low], sorted[low + next] - middle
        result[next] <- if below > above then below else above
        low <- if below > above then low + 1 else low

    result

/// Sorts the values in place.
let describe (values: float[]) : Description =
    let centre, error = mean values
    Array.Sort<float> values
    let middle = if values.Length = 0 then nan else median values

    { Count = values.Length
      Mean = centre
      MeanSe = error
      Median = middle
      MedianSe = if values.Length = 0 then nan else medianSe values
      Mad = if values.Length = 0 then nan else median (deviations values middle) }

/// The multiple of a standard error that gives a 95% interval for a mean of so many values.
let quantile95 (count: int) : float =
    let z, freedom = 1.959963984540054, float (count - 1)

    if count < 2 then nan
    elif count > 200 then z + (z ** 3.0 + z) / (4.0 * freedom)
    else StudentT.InvCDF(0.0, 1.0, freedom, 0.975)

/// The slope of log y on log x by weighted least squares, from (x, y, y's standard error). Its standard error is widened
/// where the points stray from a line by more than their errors explain.
let logSlope (points: (float * float * float) list) : (float * float) option =
    let logs =
        [ for x, y, se in points do
              if x > 0.0 && y > 0.0 && se > 0.0 then
                  log x, log y, (y / se) ** 2.0 ]

    let average pick =
        List.sumBy (fun (x, y, weight) -> weight * pick x y) logs
        / List.sumBy (fun (_, _, weight) -> weight) logs

    if logs.Length < 3 then
        None
    else
        let meanX, meanY = average (fun x _ -> x), average (fun _ y -> y)
        let spread = logs |> List.sumBy (fun (x, _, weight) -> weight * (x - meanX) ** 2.0)
        let slope = (logs |> List.sumBy (fun (x, y, weight) -> weight * (x - meanX) * (y - meanY))) / spread
        let misfit = logs |> List.sumBy (fun (x, y, weight) -> weight * (y - meanY - slope * (x - meanX)) ** 2.0)
        Some(slope, sqrt (max 1.0 (misfit / float (logs.Length - 2)) / spread))
