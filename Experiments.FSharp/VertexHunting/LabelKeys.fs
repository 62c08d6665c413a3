/// The keys by which a scenario of points makes its labels say less than the composition.
module internal Ssvh.Experiments.LabelKeys

open Ssvh.Core
open Ssvh.Core.Sampling
open Ssvh.Core.VertexHunting

let private details =
    [ "exact", LabelDetail.Exact
      "largest", LabelDetail.Largest
      "pair", LabelDetail.Pair
      "ranking", LabelDetail.Ranking
      "ranges", LabelDetail.Ranges
      "one-share", LabelDetail.OneShare ]

let all: Parameter list =
    [ Parameter.OneOf("labels", List.map fst details, "what a label says of its point's shares")
      Parameter.Integer("exact_labels", 0, 0, Limits.Rows, "labels that give every share, whatever the others say")
      Parameter.Number("range_width", 0.2, 0.001, 0.5, "the width of a share's range, for labels: ranges") ]

/// Draws as before, and then coarsens the labels.
let coarsen (settings: Settings) (draw: RandomSource -> SimplexSample) : RandomSource -> SimplexSample =
    match settings.Pick("labels", details) with
    | LabelDetail.Exact -> draw
    | detail ->
        let coarsening = LabelCoarsening(detail, settings.Integer "exact_labels", settings.Number "range_width")

        fun random ->
            let sample = draw random
            coarsening.Apply(sample, random)
