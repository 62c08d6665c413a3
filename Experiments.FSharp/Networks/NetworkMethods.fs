module internal Ssvh.Experiments.NetworkMethods

open Ssvh.Core.Networks

let private method name help options (create: Settings -> IMembershipEstimator) =
    Method.Define(
        name,
        "1",
        help,
        options,
        (fun (input: NetworkInput) context -> (create context.Settings).Fit(input, context.Cancellation))
    )

let private embeddings =
    [ "eigenvectors", Embedding.Eigenvectors
      "regularized", Embedding.RegularizedEigenvectors
      "communities", Embedding.Communities
      "diffused", Embedding.DiffusedLabels ]

let private trim = Parameter.Number("trim", 0.03, 0.0, 0.5, "share of far points that the hunter does not see")

/// The paper's hunter and the unsupervised ones run Algorithm 2 to the letter; ours get our changes to it.
let private withHunter (hunter: VertexMethods.Hunter) =
    let ours = hunter.NeedsLabels && hunter.Name <> "ssvh"
    let first = if ours then "regularized" else "eigenvectors"
    let embedding = Parameter.OneOf("embedding", List.distinct (first :: List.map fst embeddings), "U and η")
    let options = hunter.Options @ (if hunter.NeedsLabels then [ embedding ] else [ embedding; trim ])

    method
        hunter.Name
        ("Algorithm 2 with this vertex hunter" + (if ours then ", node weights and shrinkage" else ""))
        options
        (fun s ->
            Algorithm2(
                Embedding = s.Pick("embedding", embeddings),
                Hunter = hunter.Create s,
                Tilt = (if ours then NetworkTilt.Automatic else NetworkTilt.Labels),
                WeighNodes = ours,
                Shrink = ours,
                Trim = (if hunter.NeedsLabels then 0.0 else s.Number "trim")
            ))

let all: Method list =
    [ method "auto" "chooses among embeddings and models on held-out labels" [] (fun _ -> AutoMembership())
      method "mixed-score" "Mixed-SCORE with sketched vertex search" [ trim ] (fun s -> MixedScore(Trim = s.Number "trim"))
      method
          "label-spreading"
          "label spreading"
          [ Parameter.Number("alpha", 0.9, 0.001, 0.999, "share of a score that comes from the neighbours") ]
          (fun s -> LabelSpreading(Alpha = s.Number "alpha"))
      yield! VertexMethods.pluggable |> List.map withHunter ]
