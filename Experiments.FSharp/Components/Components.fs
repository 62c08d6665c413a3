namespace Ssvh.Experiments

open System
open System.Threading
open Ssvh.Core.Sampling

/// What a method gets besides its data.
[<Sealed>]
type MethodContext internal (settings: Settings, cancellation: CancellationToken, seed: uint64, replicate: int) =
    let mutable random: RandomSource option = None

    /// The method's options.
    member _.Settings: Settings = settings

    /// Cancelled by Ctrl-C or the method's time limit.
    member _.Cancellation: CancellationToken = cancellation

    /// A stream of the method's own, fixed by the seed, the cell and the replicate.
    member _.Random: RandomSource =
        if random.IsNone then
            random <- Some(RandomSource(~~~seed, uint64 replicate))

        random.Value

type internal ScenarioParts =
    {
        Name: string
        Version: string
        Help: string
        Parameters: Parameter list
        SampleType: Type
        DataType: Type
        /// Contradictions between the keys' values.
        Check: Settings -> string list
        /// Does the work that a cell's draws share, such as reading files.
        Prepare: Settings -> Func<RandomSource, obj>
        Data: obj -> obj
    }

type internal MethodParts =
    {
        Name: string
        Version: string
        Help: string
        Options: Parameter list
        /// A scenario's data type; for the ideal estimator alone, its sample type, which holds the truth.
        InputType: Type
        FitType: Type
        Fit: Func<obj, MethodContext, obj>
    }

type internal Direction =
    | LowerIsBetter
    | HigherIsBetter
    | Neither

/// What a metric's values are, which decides how they are summarised and compared.
type internal MetricRole =
    | Score
    | RunTime
    /// Measured in the method's own embedding, and so never ranked.
    | OwnScale
    /// An estimate less its truth.
    | EstimateError
    | StandardErrorOf of estimate: string
    | CoverageOf of estimate: string

type internal MetricParts =
    {
        Name: string
        Version: string
        Help: string
        Direction: Direction
        /// Whether it counts how often something holds, so that its mean is the figure of interest.
        IsShare: bool
        Role: MetricRole
        /// The metrics that a study measures along with this one.
        Companions: MetricParts list
        SampleType: Type
        FitType: Type
        /// From the sample, the fit and its seconds; no value where the metric does not apply to the method.
        Measure: obj -> obj -> float -> float voption
    }

/// A way to draw data sets with a known truth.
[<Sealed>]
type Scenario internal (parts: ScenarioParts) =
    member internal _.Parts: ScenarioParts = parts

    /// The scenario's kind in a study file.
    member _.Name: string = parts.Name

    /// A scenario whose samples hold data and truth; methods see only what `data` picks. Raise the version when the draws change.
    static member Create<'Sample, 'Data>
        (
            name: string,
            version: string,
            parameters: Parameter seq,
            draw: Func<Settings, RandomSource, 'Sample>,
            data: Func<'Sample, 'Data>
        ) : Scenario =
        let prepare settings = fun random -> draw.Invoke(settings, random)
        Scenario.Define(name, version, "", List.ofSeq parameters, (fun _ -> []), prepare, data.Invoke)

    /// What a check from the core objects to.
    static member internal Refusals(check: unit -> unit) : string list =
        try
            check ()
            []
        with :? Ssvh.Core.InputException as fault ->
            [ fault.Cause ]

    static member internal Define<'Sample, 'Data>
        (
            name: string,
            version: string,
            help: string,
            parameters: Parameter list,
            check: Settings -> string list,
            prepare: Settings -> RandomSource -> 'Sample,
            data: 'Sample -> 'Data
        ) : Scenario =
        Scenario
            { Name = name
              Version = version
              Help = help
              Parameters = parameters
              SampleType = typeof<'Sample>
              DataType = typeof<'Data>
              Check = check
              Prepare =
                fun settings ->
                    let draw = prepare settings
                    Func<RandomSource, obj>(fun random -> nonNull (box (draw random)))
              Data = fun sample -> nonNull (box (data (unbox sample))) }

/// An estimator that studies can name.
[<Sealed>]
type Method internal (parts: MethodParts) =
    member internal _.Parts: MethodParts = parts

    /// The method's name in a study file.
    member _.Name: string = parts.Name

    /// A method for every scenario whose data has this type. It must leave the data unchanged and be safe on many threads.
    /// Raise the version when its results change, so that stored ones are not reused.
    static member Create<'Data, 'Fit>
        (name: string, version: string, options: Parameter seq, fit: Func<'Data, MethodContext, 'Fit>)
        : Method =
        Method.Define(name, version, "", List.ofSeq options, (fun data context -> fit.Invoke(data, context)))

    static member internal Define<'Data, 'Fit>
        (name: string, version: string, help: string, options: Parameter list, fit: 'Data -> MethodContext -> 'Fit)
        : Method =
        Method
            { Name = name
              Version = version
              Help = help
              Options = options
              InputType = typeof<'Data>
              FitType = typeof<'Fit>
              Fit = Func<obj, MethodContext, obj>(fun data context -> nonNull (box (fit (unbox data) context))) }

/// A number that scores a fit against the truth.
[<Sealed>]
type Metric internal (parts: MetricParts) =
    member internal _.Parts: MetricParts = parts

    /// The metric's name in a study file.
    member _.Name: string = parts.Name

    /// A metric for scenarios with this sample type and methods with this fit type. NaN or an infinity fails the replicate.
    static member Create<'Sample, 'Fit>
        (name: string, version: string, lowerIsBetter: bool, measure: Func<'Sample, 'Fit, float>)
        : Metric =
        let direction = if lowerIsBetter then LowerIsBetter else HigherIsBetter
        Metric.Define(name, version, "", direction, (fun sample fit -> ValueSome(measure.Invoke(sample, fit))))

    /// How often something holds, such as a test's rejection. Tables show its mean, and rank no method by it.
    static member Share<'Sample, 'Fit>(name: string, version: string, holds: Func<'Sample, 'Fit, bool>) : Metric =
        let measure sample fit = ValueSome(if holds.Invoke(sample, fit) then 1.0 else 0.0)
        Metric { Metric.Define(name, version, "", Neither, measure).Parts with IsShare = true }

    /// An estimate of a known truth, reported by its bias, empirical and model standard errors, RMSE and coverage.
    static member Estimate<'Sample, 'Fit>
        (name: string, version: string, truth: Func<'Sample, float>, estimate: Func<'Fit, Estimate>)
        : Metric =
        Metric.DefineEstimate(name, version, "", (fun sample fit -> ValueSome(estimate.Invoke fit, truth.Invoke sample)))

    /// The measure gives the estimate and its truth.
    static member internal DefineEstimate<'Sample, 'Fit>
        (name: string, version: string, help: string, measure: 'Sample -> 'Fit -> (Estimate * float) voption)
        : Metric =
        let part (suffix: string) (role: MetricRole) (pick: Estimate * float -> float voption) =
            let picked sample fit = measure sample fit |> ValueOption.bind pick
            { Metric.Define(name + suffix, version, help, Neither, picked).Parts with Role = role }

        let companions =
            [ part "_se" (StandardErrorOf name) (fun (estimate, _) -> estimate.StandardError)
              part "_covered" (CoverageOf name) (fun (estimate, truth) -> estimate.Covers truth) ]

        let error = part "" EstimateError (fun (estimate, truth) -> ValueSome(estimate.Value - truth))
        Metric { error with Companions = companions }

    static member internal Define<'Sample, 'Fit>
        (name: string, version: string, help: string, direction: Direction, measure: 'Sample -> 'Fit -> float voption)
        : Metric =
        Metric
            { Name = name
              Version = version
              Help = help
              Direction = direction
              IsShare = false
              Role = Score
              Companions = []
              SampleType = typeof<'Sample>
              FitType = typeof<'Fit>
              Measure = fun sample fit _ -> measure (unbox sample) (unbox fit) }
