name: uneven-b
description: The entries of b differ up to ninefold, so taking them as equal fails.
seed: 2025
replicates: 2000
scenario: {kind: simplex, n: 1000, k: 3, labelled: 30, sigma: 0.05, b_range: [0.2, 1.8]}
methods: [ideal, ssvh, ssvh-refined, auto]
metrics: [vertex_mse]
