name: experiment3
description: Figure 2, Experiment 3. The noise level, over Table 1's values, with balanced Dirichlet weights.
seed: 2025
replicates: 100
scenario: {kind: simplex, n: 1000, k: 3, label_ratio: 0.03, weights: dirichlet}
sweep:
  sigma: [0.2, 0.4, 0.6, 0.8, 1.0]
methods: [ssvh, {method: ssvh, label: ssvh-raw, sign: raw}, sp, ssvh-refined, auto, ideal, guess]
metrics: [vertex_mse]
report: {unranked: [ideal]}
