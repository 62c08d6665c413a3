namespace Ssvh.Experiments

open System
open System.Collections.Generic
open System.Threading
open Ssvh.Core
open Ssvh.Core.Numerics

/// Runs a study's methods on generated cases, with the study's options and time limits.
[<Sealed>]
type private StudyMethods(plan: Plan, options: VerifyOptions) =
    // The cases are data already, so nothing is picked from a sample.
    let trial = new Trial({ plan with Scenario.Data = id }, options.AllowCommands, options.Cancellation)

    member _.Candidate(method: int) : Search.Candidate =
        let answered, timedOut = ref false, ref false

        let fit (seed: int) (data: obj) =
            // A method that has only ever hung would take its whole limit again for each property.
            match if timedOut.Value && not answered.Value then RanOutOfTime else trial.Fit(0, seed, method, data) with
            | Fitted(fit, _) ->
                answered.Value <- true
                fit
            | Threw fault -> raise fault
            | RanOutOfTime ->
                timedOut.Value <- true
                raise (TimeoutException "no answer came within the time limit")

        { Fit = fit; DrawFromStudy = fun seed -> plan.Scenario.Data(trial.Draw(0, seed)) }

    member _.ProgramSeed(choice: MethodChoice) : (int -> int) option =
        let context seed = MethodContext(choice.Options, CancellationToken.None, Keys.seed plan plan.Cells[0], seed)
        if choice.Method.Name = Special.CommandName then Some(context >> ProgramProtocol.seed) else None

    interface IDisposable with
        member _.Dispose() = (trial :> IDisposable).Dispose()

/// Checks properties of a study's methods, or the paper's theorems, on generated cases.
[<AbstractClass; Sealed>]
type Verifier =
    /// The names asked for, or all if none was.
    static member private Select(what: string, wanted: IReadOnlyList<string>, known: string list) : string list =
        for name in Seq.except known wanted do
            raise (InputException($"there is no {what} {Wording.Quote name}; " + Checker.Suggest(name, known)))

        known |> List.filter (fun name -> wanted.Count = 0 || Seq.contains name wanted)

    static member private Try
        (property: PropertyParts, candidate: Search.Candidate, seed: int64, options: VerifyOptions)
        : Verdict =
        let finding = Search.run options.Cases seed options.Cancellation property candidate

        match finding.Failure with
        | Some failure -> Broken(finding.Cases, failure)
        | None -> Held finding.Cases

    static member private Command(words: string list, seed: int64, options: VerifyOptions) : string =
        [ "ssvh"; "verify" ] @ words @ [ "--cases"; string options.Cases; "--seed"; string seed ]
        |> List.map Escape.shell
        |> String.concat " "

    /// The folder is checked before the work, and written after it.
    static member private Report(options: VerifyOptions, work: unit -> Checked list) : VerifyResult =
        InputException.ThrowUnless(options.Cases >= 1, $"received {options.Cases} cases; a property needs at least 1")
        let folder = Option.ofObj options.Folder
        let output = Option.map VerificationReport.folder folder
        let rows = work ()
        output |> Option.iter (fun output -> VerificationReport.write output rows)
        VerifyResult(rows, folder)

    /// The properties for the study's data, and those that it expects. If its data have none, all are shown as skipped.
    static member private PropertiesOf(plan: Plan) : string list =
        let expected = plan.Methods |> Seq.collect _.Expect |> List.ofSeq

        match
            plan.Catalogue.Properties
            |> List.filter (fun property -> property.DataType = plan.Scenario.DataType)
        with
        | [] -> plan.Catalogue.PropertyNames
        | own -> List.distinct ((own |> List.map _.Name) @ expected)

    /// The property of this name that fits the method, or why none does.
    static member private Find(plan: Plan, method: MethodParts, name: string) : Result<PropertyParts, string> =
        let dataType = plan.Scenario.DataType

        match
            plan.Catalogue.Properties
            |> List.tryFind (fun property -> property.Name = name && property.DataType = dataType)
        with
        | None -> Error $"not defined for this study's data, a {dataType.Name}"
        | Some _ when method.InputType <> dataType -> Error "the method is told the truth"
        | Some property when property.FitType.IsAssignableFrom method.FitType -> Ok property
        | Some property -> Error $"the method returns a {method.FitType.Name}, not a {property.FitType.Name}"

    /// Checks each of a study's methods against each property for its kind of data. The study's scenario gives only that kind,
    /// since the cases are generated. Options that follow a scenario's key take the first cell's values.
    /// <exception cref="Ssvh.Core.InputException">The options or the folder cannot be used.</exception>
    static member Check(study: Study, options: VerifyOptions) : VerifyResult =
        let plan = study.Plan
        let seed = options.Seed.GetValueOrDefault plan.Seed
        let labels = Verifier.Select("method", options.Methods, [ for choice in plan.Methods -> choice.Label ])
        let names = Verifier.Select("property", options.Properties, Verifier.PropertiesOf plan)
        use methods = new StudyMethods(plan, options)

        let rowsOf (index: int) =
            let choice, candidate = plan.Methods[index], methods.Candidate index
            let permission = if options.AllowCommands then [ "--allow-commands" ] else []

            [ for name in names do
                  let found = Verifier.Find(plan, choice.Method, name)
                  let words = [ plan.SourcePath; "--method"; choice.Label; "--property"; name ] @ permission

                  { Label = choice.Label
                    PropertyName = name
                    Claim = found |> Result.map _.Claim |> Result.defaultValue ""
                    Verdict =
                      match found with
                      | Ok property -> Verifier.Try(property, candidate, seed, options)
                      | Error reason -> NotApplicable reason
                    IsExpected = List.contains name choice.Expect
                    Repeat = Verifier.Command(words, seed, options)
                    ProgramSeed = methods.ProgramSeed choice } ]

        // A method's cases run in order, so that a program which keeps state fails alike on every run.
        let work () =
            let rows = Array.create plan.Methods.Length []

            Workers.For(
                rows.Length,
                (fun index ->
                    if List.contains plan.Methods[index].Label labels then
                        rows[index] <- rowsOf index)
            )

            List.concat rows

        Verifier.Report(options, work)

    /// Checks the paper's theorems on its own algorithms. Every one is expected to hold.
    /// <exception cref="Ssvh.Core.InputException">The options or the folder cannot be used.</exception>
    static member CheckPaper(options: VerifyOptions) : VerifyResult =
        let seed = options.Seed.GetValueOrDefault 0L
        let theorems = Theorems.all () |> List.map _.Parts
        let label = List.exactlyOne (Verifier.Select("method", options.Methods, [ "ssvh" ]))
        let names = Verifier.Select("property", options.Properties, theorems |> List.map _.Name)
        let noMethod _ = invalidOp "a theorem runs the paper's algorithms itself"
        let candidate: Search.Candidate = { Fit = (fun _ -> noMethod); DrawFromStudy = noMethod }

        let work () =
            [ for theorem in theorems do
                  if List.contains theorem.Name names then
                      { Label = label
                        PropertyName = theorem.Name
                        Claim = theorem.Claim
                        Verdict = Verifier.Try(theorem, candidate, seed, options)
                        IsExpected = true
                        Repeat = Verifier.Command([ "--property"; theorem.Name ], seed, options)
                        ProgramSeed = None } ]

        Verifier.Report(options, work)
