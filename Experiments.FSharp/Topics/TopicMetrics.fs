module internal Ssvh.Experiments.TopicMetrics

open System
open Ssvh.Core.Topics

let private ofModel name help (loss: TopicFit -> PlsiModel -> Nullable<float>) =
    let measure (sample: TopicSample) fit =
        match sample.Model with
        | null -> ValueNone
        | model -> ValueOption.ofNullable (loss fit model)

    Metric.Define(name, "1", help, LowerIsBetter, measure)

let private accuracy (sample: TopicSample) (fit: TopicFit) =
    let largest = fit.Documents().Gamma.RowArgMax()

    ValueSome(
        sample.Classes
        |> Seq.averageBy (fun (document, topic) -> if largest[document] = topic then 1.0 else 0.0)
    )

let all: Metric list =
    [ Metric.Define("accuracy", "1", "share of documents whose largest topic is found", HigherIsBetter, accuracy)
      ofModel "topic_error" "‖ÂP−A‖_F / K" (fun fit model -> Nullable(TopicLosses.TopicError(fit, model)))
      ofModel "vertex_error" "‖PV̂−V‖_F / K under the fit's own projection" (fun fit model -> TopicLosses.VertexError(fit, model))
      ofModel "excess_error" "topic_error, less that of Algorithm 3 given the true simplex" (fun fit model ->
          TopicLosses.ExcessError(fit, model))
      ofModel "weight_error" "mean L1 error of a document's weights" (fun fit model ->
          Nullable(TopicLosses.WeightError(fit, model))) ]
