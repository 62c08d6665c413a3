namespace Ssvh.Experiments

type internal Axis =
    {
        Title: string
        /// From a value to its position in the figure.
        Place: float -> float
        Ticks: (float * string) list
    }

/// Axes over a range of values, between two positions in a figure.
module internal Axis =
    let private mostTicks = 6.0

    let linear (title: string) (low: float, high: float) (start: float, finish: float) : Axis =
        let pad =
            if high - low > 1e-9 * abs high then 0.04 * (high - low)
            elif high = 0.0 then 1.0
            else max (0.1 * abs high) 1e-300

        let low, high = low - pad, high + pad
        let power = 10.0 ** floor (log10 ((high - low) / mostTicks))

        let step =
            [ 1.0; 2.0; 5.0; 10.0; 20.0 ]
            |> List.map ((*) power)
            |> List.find (fun step -> (high - low) / step <= mostTicks)

        { Title = title
          Place = fun x -> start + (finish - start) * (x - low) / (high - low)
          Ticks = [ for i in ceil (low / step) .. floor (high / step) -> i * step, Digits.toError step (i * step) ] }

    /// Over the finite values, or from 0 to 1 if there are none.
    let over (title: string) (values: float seq) (ends: float * float) : Axis =
        match values |> Seq.filter System.Double.IsFinite |> Array.ofSeq with
        | [||] -> linear title (0.0, 1.0) ends
        | finite -> linear title (Array.min finite, Array.max finite) ends
