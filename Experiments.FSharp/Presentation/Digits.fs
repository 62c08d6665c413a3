/// Numbers for people to read.
module internal Ssvh.Experiments.Digits

open System
open System.Globalization

let fixedAt (decimals: int) (x: float) : string =
    let text = x.ToString("F" + string decimals, CultureInfo.InvariantCulture)

    if String.forall (fun c -> not (Char.IsAsciiDigit c) || c = '0') text then
        text.TrimStart '-'
    else
        text

let private magnitude (x: float) = int (floor (log10 (abs x)))

/// Rounded at the digit for 10^place; far from 1, with an exponent.
let private at (place: int) (x: float) =
    let unit = 10.0 ** float place
    let rounded = Math.Round(x / unit) * unit

    if rounded <> 0.0 && (place < -7 || abs rounded >= 1e7) then
        let decimals = min 14 (max 0 (magnitude rounded - place))
        rounded.ToString((if decimals = 0 then "0" else "0." + String('0', decimals)) + "e0", CultureInfo.InvariantCulture)
    else
        fixedAt (if place < -7 then 0 else max 0 -place) rounded

let significant (digits: int) (x: float) : string =
    if not (Double.IsFinite x) then "n/a"
    elif abs x < 1e-300 then "0"
    else at (magnitude x - digits + 1) x

/// No finer than the first digit of its standard error.
let toError (error: float) (x: float) : string =
    if error > 1e-300 && Double.IsFinite error && Double.IsFinite x then
        // An error of 0.0097 shows as 0.01, so its first digit is found after rounding.
        let rounded = Double.Parse(error.ToString("E0", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
        at (magnitude (rounded * 1.0000001)) x
    else
        significant 3 x

/// A bare 0 would read as an exact fit, so a value lost in its error keeps one digit.
let withError (x: float) (error: float) : string =
    match toError error x with
    | _ when not (Double.IsFinite error) -> significant 3 x
    | "0" -> significant 1 x + " (" + toError error error + ")"
    | value -> value + " (" + toError error error + ")"
