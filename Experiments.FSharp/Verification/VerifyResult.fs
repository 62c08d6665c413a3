namespace Ssvh.Experiments

open System.Collections.Generic

/// One method against one property: a row of properties.csv.
[<Sealed>]
type PropertyRow internal (row: Checked) =
    /// The method's label.
    member _.Method: string = row.Label

    /// The property's name.
    member _.Property: string = row.PropertyName

    /// "holds", "fails" or "skipped".
    member _.Status: string = row.Status

    /// The cases tried, up to the first that failed.
    member _.Cases: int = row.CasesTried

    /// Why it failed or was skipped; empty if it holds.
    member _.Reason: string = row.Why

/// What a check of properties found.
[<Sealed>]
type VerifyResult internal (rows: Checked list, folder: string option) =
    /// A row for each method and property.
    member _.Rows: IReadOnlyList<PropertyRow> = [| for row in rows -> PropertyRow row |]

    /// Whether no expected property failed.
    member _.Passed: bool = not (rows |> List.exists (fun row -> row.IsExpected && row.Verdict.IsBroken))

    /// The table and the failures, for a terminal.
    member _.Text: string = VerificationReport.terminal folder rows
