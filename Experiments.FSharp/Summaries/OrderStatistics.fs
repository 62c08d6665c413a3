/// Medians and what the ranks of a sample say about them, whatever its distribution.
module internal Ssvh.Experiments.OrderStatistics

open System
open MathNet.Numerics.Distributions

/// The chance of at most so many heads from a fair coin, which is the one-sided sign test's p-value.
let signTest (heads: int) (tosses: int) : float = if heads >= tosses then 1.0 else Binomial.CDF(0.5, tosses, float heads)

/// The largest r for which the r-th values from each end hold the median with probability 95%; 0 with fewer than six values.
let intervalRank (count: int) : int =
    let mutable rank = max 0 (int (0.5 * float count - 0.98 * sqrt (float count)) - 1)

    while signTest rank count <= 0.025 do
        rank <- rank + 1

    rank

/// Sorts in place by the values' bytes, from the least significant. The framework's sort of doubles is not compiled ahead of
/// time, and took most of a large study's summary.
let sort (values: float[]) : unit =
    let byteOf (value: float) (shift: int) =
        // With a negative value's bits flipped, and a positive one's sign set, the bits are in the order of the values.
        let bits = BitConverter.DoubleToInt64Bits value
        int ((bits ^^^ ((bits >>> 63) ||| Int64.MinValue)) >>> shift) &&& 255

    let spread (source: float[]) (target: float[]) (shift: int) =
        let starts = Array.zeroCreate<int> 257

        for value in source do
            let next = byteOf value shift + 1
            starts[next] <- starts[next] + 1

        for bucket in 1..255 do
            starts[bucket] <- starts[bucket] + starts[bucket - 1]

        for value in source do
            let bucket = byteOf value shift
            target[starts[bucket]] <- value
            starts[bucket] <- starts[bucket] + 1

    let spare = Array.zeroCreate<float> values.Length

    for pair in 0..3 do
        spread values spare (16 * pair)
        spread spare values (16 * pair + 8)

/// The value of this rank, from 0, by Hoare's selection. It reorders the values.
let select (values: float[]) (rank: int) : float =
    let mutable first = 0
    let mutable last = values.Length - 1

    while first < last do
        let pivot = values[rank]
        let mutable low = first
        let mutable high = last

        while low <= high do
            while values[low] < pivot do
                low <- low + 1

            while values[high] > pivot do
                high <- high - 1

            if low <= high then
                let moved = values[low]
                values[low] <- values[high]
                values[high] <- moved
                low <- low + 1
                high <- high - 1

        if high < rank then
            first <- low

        if rank < low then
            last <- high

    values[rank]

/// NaN without values. It reorders them.
let median (values: float[]) : float =
    if values.Length = 0 then
        nan
    else
        (select values ((values.Length - 1) / 2) + select values (values.Length / 2)) / 2.0

/// Interpolated as by default in R and NumPy.
let quantile (sorted: float[]) (share: float) : float =
    if sorted.Length = 0 then
        nan
    else
        let position = share * float (sorted.Length - 1)
        let below = sorted[int position]
        below + (position - floor position) * (sorted[int (ceil position)] - below)

/// McKean and Schrader's estimate from the distribution-free interval for the median, with Price and Bonett's exact level.
let medianSe (sorted: float[]) : float =
    let n = sorted.Length
    let rank = max 1 (int (Math.Round(float (n + 1) / 2.0 - sqrt (float n))))

    if n < 2 then
        nan
    elif n <= 1000 then
        (sorted[n - rank] - sorted[rank - 1]) / (2.0 * Normal.InvCDF(0.0, 1.0, 1.0 - signTest (rank - 1) n))
    else
        (sorted[n - rank] - sorted[rank - 1]) / (2.0 * float (n + 1 - 2 * rank) / sqrt (float n))
