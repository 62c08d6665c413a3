name: algorithm1
description: Table 1's setting at 10,000 replicates, for Algorithm 1 under both sign rules and its two yardsticks.
seed: 2025
replicates: 10000
scenario: {kind: simplex, n: 1000, k: 3, labelled: 30, weights: dirichlet}
sweep:
  sigma: [0.2, 0.4, 0.6, 0.8, 1.0]
methods:
  - ssvh
  - {method: ssvh, label: ssvh-raw, sign: raw}
  - ideal
  - sp
metrics: [vertex_mse]
published:
  - {label: "paper: ssvh", values: {0.2: 0.053, 0.4: 0.064, 0.6: 0.231, 0.8: 0.297, 1.0: 0.416}}
