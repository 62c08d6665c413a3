name: experiment4
description: Figure 2, Experiment 4. The noise level, over Table 1's values, with Dirichlet weights with pure points.
seed: 2025
replicates: 100
scenario: {kind: simplex, n: 1000, k: 3, label_ratio: 0.03, weights: pure-points}
sweep:
  sigma: [0.2, 0.4, 0.6, 0.8, 1.0]
methods: [ssvh, {method: ssvh, label: ssvh-raw, sign: raw}, sp, ssvh-refined, auto, ideal, guess]
metrics: [vertex_mse]
report: {unranked: [ideal]}
