name: experiment1
description: Figure 2, Experiment 1. The label ratio from 1% to 5%, with balanced Dirichlet weights.
seed: 2025
replicates: 100
scenario: {kind: simplex, n: 1000, k: 3, sigma: 0.2, weights: dirichlet}
sweep:
  label_ratio: [0.01, 0.02, 0.03, 0.04, 0.05]
methods: [ssvh, {method: ssvh, label: ssvh-raw, sign: raw}, sp, ssvh-refined, auto, ideal, guess]
metrics: [vertex_mse]
report: {unranked: [ideal]}
