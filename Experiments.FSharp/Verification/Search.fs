/// The search for a case that breaks a property. This file alone uses FsCheck, so that no other command loads it.
module internal Ssvh.Experiments.Search

open System
open System.Threading
open FsCheck
open FsCheck.FSharp

/// A method as the search runs it: each function takes the case's seed first.
type Candidate = { Fit: int -> obj -> obj; DrawFromStudy: int -> obj }

type FailureKind =
    | WrongAnswer
    | Crash
    | TimeOut

type Failure = { Shape: Shape; Violation: Violation; Kind: FailureKind }

type Finding =
    {
        /// The cases tried, up to the first that failed.
        Cases: int
        /// The simplest failure found.
        Failure: Failure option
    }

/// A crashed program is started again for each step of shrinking, so the steps are counted.
[<Literal>]
let private MostShrinkingSteps = 80

/// Small cases are common, since most faults show in them, and large ones come often enough to be met in a default run.
let private shapes () =
    gen {
        let! k = Gen.frequency [ 6, Gen.choose (2, 4); 3, Gen.choose (5, 6); 1, Gen.choose (7, 8) ]
        let! dimensions = Gen.frequency [ 3, Gen.constant 0; 3, Gen.constant 1; 3, Gen.choose (2, 4); 1, Gen.choose (5, 20) ]
        let! labels = Gen.frequency [ 2, Gen.choose (2, 4); 5, Gen.choose (5, 25); 2, Gen.choose (26, 70) ]
        let! unlabelled = Gen.frequency [ 2, Gen.choose (2, 12); 5, Gen.choose (13, 80); 2, Gen.choose (81, 250) ]
        let! seed = Gen.choose (0, Int32.MaxValue - 1)

        return
            { K = k
              ExtraDimensions = dimensions
              ExtraLabels = labels
              Unlabelled = unlabelled
              Plain = false
              Seed = seed }
    }

let private silent () =
    { new IRunner with
        member _.OnStartFixture _ = ()
        member _.OnArguments(_number, _arguments, _print) = ()
        member _.OnShrink(_arguments, _print) = ()
        member _.OnFinished(_name, _result) = () }

/// Checks one case. An exception is a failure, and the data that caused it are kept.
let attempt (property: PropertyParts) (candidate: Candidate) (shape: Shape) : Failure option =
    let last = ref None

    let fit data =
        last.Value <- Some data
        candidate.Fit shape.Seed data

    let failure kind (violation: Violation) =
        { Shape = shape
          Violation = { violation with Data = violation.Data |> Option.orElse last.Value }
          Kind = kind }

    try
        property.Check { Shape = shape; Fit = fit; DrawFromStudy = fun () -> candidate.DrawFromStudy shape.Seed }
        |> Option.map (failure WrongAnswer)
    with
    | :? TimeoutException as fault -> Some(failure TimeOut (Violation.Because fault.Message))
    | fault -> Some(failure Crash (Violation.Because fault.Message))

/// Tries up to `cases` cases, and shrinks the first that fails.
let run (cases: int) (seed: int64) (cancellation: CancellationToken) (property: PropertyParts) (candidate: Candidate) : Finding =
    let finding = ref { Cases = 0; Failure = None }
    let steps = ref 0

    let holds (shape: Shape) =
        match finding.Value.Failure with
        | _ when cancellation.IsCancellationRequested -> true
        | None ->
            finding.Value <- { Cases = finding.Value.Cases + 1; Failure = attempt property candidate shape }
            finding.Value.Failure.IsNone
        | Some known when known.Kind = TimeOut || steps.Value >= MostShrinkingSteps -> true
        | Some known ->
            steps.Value <- steps.Value + 1

            // A wrong answer must not shrink into a refusal of too small a case, which is another fault.
            match attempt property candidate shape with
            | Some simpler when simpler.Kind = known.Kind ->
                finding.Value <- { finding.Value with Failure = Some simpler }
                false
            | Some { Kind = TimeOut } ->
                steps.Value <- MostShrinkingSteps
                true
            | _ -> true

    let stream = Ssvh.Core.Sampling.RandomSource.SeedOf(string seed + " " + property.Name)
    let config = Config.Quick.WithMaxTest(cases).WithReplay(stream, 0x9E3779B97F4A7C15UL).WithRunner(silent ())
    Check.One(config, Prop.forAll (Arb.fromGenShrink (shapes (), fun shape -> Seq.ofList shape.Simpler)) holds)
    cancellation.ThrowIfCancellationRequested()
    finding.Value
