name: alpha
description: The two closed forms for alpha, equations 9 and 10.
seed: 2025
replicates: 1000
scenario: {kind: simplex, n: 1000, labelled: 60}
sweep:
  sigma: [0.01, 0.05, 0.2]
  k: [3, 6]
methods:
  - {method: ssvh, label: equation-9, alpha: variance}
  - {method: ssvh, label: equation-10, alpha: clusters}
  - {method: ssvh, label: equation-9-raw, alpha: variance, sign: raw}
  - {method: ssvh, label: equation-10-raw, alpha: clusters, sign: raw}
metrics: [vertex_mse, b_error]
