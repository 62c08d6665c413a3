/// How many replicates a cell needs. The rule looks only at fixed checkpoints, so it does not depend on the workers,
/// on interruptions, or on replicates stored beyond them.
module internal Ssvh.Experiments.Stopping

type Need =
    /// The first so many replicates must be run before more can be said.
    | Unfinished of int
    | Finished of count: int * precise: bool

    member this.Count: int =
        match this with
        | Unfinished count
        | Finished(count, _) -> count

let private isPrecise (target: float) (statistic: Statistic) (count: int) (series: Series) =
    let value, error = (Statistics.describe (series.Values count)).Of statistic
    series.Count(Status.NotApplicable, 0, count) = count || error <= target * abs value

/// The need of a cell, looking from a checkpoint that it is known to have reached.
[<TailCall>]
let rec from (results: Results) (cell: int) (count: int) : Need =
    match results.Design.Replicates with
    | _ when not (results.Complete(cell, 0, count)) -> Unfinished count
    | Exactly _ -> Finished(count, true)
    | UntilPrecise(target, statistic, _, most) ->
        if results.Cell cell |> Array.forall (Array.forall (isPrecise target statistic count)) then
            Finished(count, true)
        elif count >= most then
            Finished(count, false)
        else
            from results cell (min most (count + max 10 (count / 4)))

let need (results: Results) (cell: int) : Need =
    match results.Design.Replicates with
    | Exactly first
    | UntilPrecise(_, _, first, _) -> from results cell first

/// A shard's replicates among a cell's first `count`. A precision rule needs a whole cell, so then shards take turns by cell.
let share (design: Design) (shard: int, shards: int) (cell: int) (count: int) : int * int =
    // Rotating by the cell spreads the remainders over the shards.
    let turn = int64 ((shard - 1 + cell) % shards)

    match design.Replicates with
    | Exactly _ -> int (turn * int64 count / int64 shards), int ((turn + 1L) * int64 count / int64 shards)
    | UntilPrecise _ -> if cell % shards = shard - 1 then 0, count else 0, 0
