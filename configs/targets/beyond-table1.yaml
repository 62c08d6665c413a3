name: beyond-table1
description: Our estimators against the ideal one in Table 1's setting.
seed: 2025
replicates: 2000
scenario: {kind: simplex, n: 1000, k: 3, labelled: 30, weights: dirichlet}
sweep:
  sigma: [0.2, 0.4, 0.6, 0.8, 1.0]
methods: [ideal, ssvh, ssvh-refined, ssvh-full, auto]
metrics: [vertex_mse]
published:
  - {label: "paper: ssvh", values: {0.2: 0.053, 0.4: 0.064, 0.6: 0.231, 0.8: 0.297, 1.0: 0.416}}
