name: disk
description: Figure 1. The points fill a disk inside the triangle, so nothing but the labels identifies it.
seed: 2025
replicates: 100
scenario: {kind: simplex, n: 1000, k: 3, labelled: 30, weights: disk}
sweep:
  sigma: [0, 0.002, 0.01]
methods: [ssvh, sp, mvt, auto, guess]
metrics: [vertex_mse]
