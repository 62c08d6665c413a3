module internal Ssvh.Experiments.Rounding

open System
open System.Globalization

/// To so many significant digits.
let toDigits (digits: int) (x: float) : float =
    Double.Parse(x.ToString("E" + string (digits - 1), CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)

/// Removes the error of binary arithmetic from a short decimal: 0.30000000000000004 becomes 0.3, and a third stays as it is.
let tidy (x: float) : float =
    let short = toDigits 10 x
    if x <> floor x && toDigits 13 x = short then short else x
