name: other-weights
description: Weights that break the full estimator's model. The automatic choice should do no harm.
seed: 2025
replicates: 1000
scenario: {kind: simplex, n: 1000, k: 3, labelled: 30}
sweep:
  weights: [disk, logistic-normal, shifted]
  sigma: [0.05, 0.2]
methods: [ssvh-refined, ssvh-full, auto, ideal]
metrics: [vertex_mse]
