name: experiment5
description: Figure 2, Experiment 5. K from 3 to 30, over Table 2's values, with 4K labelled points.
seed: 2025
replicates: 100
scenario: {kind: simplex, n: 1000, sigma: 0.2, weights: high-dimension}
sweep:
  k: [3, 6, 9, 12, 15, 18, 21, 24, 27, 30]
methods: [ssvh, {method: ssvh, label: ssvh-raw, sign: raw}, sp, ssvh-refined, auto, ideal, guess]
metrics: [vertex_mse]
report: {unranked: [ideal]}
