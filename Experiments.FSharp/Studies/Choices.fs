/// The values that a key takes in turn: those of a list, or of a range such as {from: 10, to: 40, count: 3, log: true}.
module internal Ssvh.Experiments.Choices

open System
open Ssvh.Core
open Ssvh.Core.Files

let private isRange (node: YamlNode) = Nodes.entries node |> List.exists (fun (key, _) -> key = "from" || key = "to")

/// The value that is used is the one that tables show, so a value that does not end is cut to six digits.
let private shorten (span: float) (x: float) =
    if abs x < 1e-12 * span then 0.0
    elif Rounding.toDigits 13 x = Rounding.toDigits 10 x then Rounding.toDigits 10 x
    else Rounding.toDigits 6 x

let private spaced (first: float) (last: float) (count: int) (logarithmic: bool) =
    [ first
      for index in 1 .. count - 2 do
          let share = float index / float (count - 1)

          if logarithmic then
              shorten 0.0 (first * (last / first) ** share)
          else
              shorten (abs (last - first)) (first + share * (last - first))
      last ]

let private stepped (first: float) (last: float) (step: float) =
    // Without the allowance, 0.1 to 0.3 by 0.1 would lose its end to rounding.
    let steps = floor (abs (last - first) / abs step + 1e-9)

    if steps >= float Limits.GridCells then
        Error $"has more than {Limits.GridCells} values"
    else
        let stride = Math.CopySign(step, last - first)

        Ok(
            first
            :: [ for index in 1 .. int steps -> shorten (abs (last - first)) (first + float index * stride) ]
        )

let private rangeValues (isWhole: bool) (range: Settings) =
    let optional key = Option.ofNullable (range.OptionalNumber key)
    let logarithmic = range.Boolean "log"

    match optional "from", optional "to", optional "count", optional "step" with
    | None, _, _, _
    | _, None, _, _ -> Error "needs both from and to"
    | _, _, Some _, Some _ -> Error "takes count or step, not both"
    | Some first, Some last, _, _ when logarithmic && min first last <= 0.0 -> Error "has log, so from and to must be positive"
    | Some first, Some last, Some count, None ->
        let values = spaced first last (int count) logarithmic

        Ok(
            if isWhole then
                values |> List.map (fun x -> Math.Round(x, MidpointRounding.AwayFromZero))
            else
                values
        )
    | _ when logarithmic -> Error "has log, so it needs count"
    | _, _, None, Some 0.0 -> Error "has a step of 0"
    | Some first, Some last, None, Some step -> stepped first last step
    | Some first, Some last, None, None when isWhole -> stepped first last 1.0
    | _ -> Error "needs count or step"

let private expand (check: Checker) (parameter: Parameter) (node: YamlNode) : YamlNode list =
    let what = "the range of " + parameter.Name
    let before = check.FaultCount
    let range, _ = check.Section(what, StudyKeys.range, [], node)

    match rangeValues parameter.Kind.IsWhole range with
    | _ when check.FaultCount > before -> []
    | Error cause ->
        check.Add(node, what + " " + cause)
        []
    | Ok values when (List.distinct values).Length < values.Length ->
        check.Add(node, what + " repeats a value once rounded; lower its count")
        []
    | Ok values -> [ for x in values -> YamlText(node.Line, (Number x).Show) ]

/// Whether the node gives several values. Some kinds are lists themselves, and then it takes a list of lists.
let isSeveral (parameter: Parameter) (node: YamlNode) : bool =
    let isList (item: YamlNode) = item :? YamlList
    let items = Nodes.items node

    match parameter.Kind with
    | _ when isRange node -> true
    | Interval
    | Phrases
    | Reals _
    | RealOrReals _ -> List.exists isList items
    | MatrixOrPath -> not (List.forall isList items) || List.exists isList (List.collect Nodes.items items)
    | _ -> isList node

/// A list's items or a lone value, with ranges written out.
let listed (check: Checker) (parameter: Parameter) (node: YamlNode) : YamlNode list =
    let items = if node :? YamlMap then [ node ] else check.Items(parameter.Name, node)
    items |> List.collect (fun item -> if isRange item then expand check parameter item else [ item ])

/// As `listed`, where a list that is one value of the parameter stays whole.
let oneOrSeveral (check: Checker) (parameter: Parameter) (node: YamlNode) : YamlNode list =
    if isSeveral parameter node then listed check parameter node else [ node ]

/// Every way to take one item from each list, the last changing fastest.
let combinations (lists: 'Item list list) : 'Item list list =
    let extend items tails =
        [ for item in items do
              for tail in tails -> item :: tail ]

    List.foldBack extend lists [ [] ]

let countCombinations (lists: 'Item list list) : float = lists |> List.fold (fun size items -> size * float items.Length) 1.0
