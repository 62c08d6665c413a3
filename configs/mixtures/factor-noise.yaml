name: factor-noise
description: Simulated points in 50 columns, whose noise is spherical or mostly three factors.
seed: 2025
replicates: 100
scenario: {kind: simplex, n: 200, k: 3, d: 50, sigma: 0.1, concentration: 1, b_range: [0.5, 1.5]}
sweep:
  labelled: [6, 12, 30]
  noise: [gaussian, factors]
methods: [ridge, pls, guess, ssvh-refined, auto]
metrics: [composition_error]
