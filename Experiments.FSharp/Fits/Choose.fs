/// A method and its options as the command line names them.
module internal Ssvh.Experiments.Choose

open System
open System.Threading
open Ssvh.Core
open Ssvh.Core.Files

/// A method bound to its options.
type Chosen<'Data, 'Fit>(method: MethodParts, settings: Settings) =
    member _.Name: string = method.Name

    /// Every option that has a value, as text.
    member _.Options: (string * string) seq =
        [ for option in method.Options do
              if settings.Has option.Name then
                  option.Name, (settings.Find option.Name).Value.Show ]

    member _.Fit(data: 'Data, cancellation: CancellationToken) : 'Fit =
        unbox (method.Fit.Invoke(nonNull (box data), MethodContext(settings, cancellation, 0UL, 0)))

/// The built-in method of this name for this kind of data; options have the form KEY=VALUE.
let method<'Data, 'Fit> (name: string) (options: string seq) : Chosen<'Data, 'Fit> =
    let known =
        Catalogue.Default.Methods
        |> List.filter (fun m -> m.InputType = typeof<'Data> && m.Name <> Special.CommandName)

    match known |> List.tryFind (fun m -> m.Name = name) with
    | None ->
        raise (
            InputException(
                "this command has no method "
                + Wording.Quote name
                + "; "
                + Checker.Suggest(name, known |> List.map _.Name)
            )
        )
    | Some found ->
        let check = Checker "."

        let given =
            YamlMap(0, [| for key, value in Seq.map Overrides.split options -> struct (YamlText(0, key), value) |])

        let settings, _ = check.Section("the options of " + name, found.Options, [], given)
        InputException.ThrowUnless(check.Faults.IsEmpty, String.Join("; ", List.map snd check.Faults))
        Chosen(found, settings)
