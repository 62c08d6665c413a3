name: label-kinds
description: Each kind of label, alone and with 6 of the 30 labels exact, at σ = 0.1 with uniform weights.
seed: 2025
replicates: 20
scenario: {kind: simplex, sigma: 0.1, concentration: 1}
sweep:
  labels: [pair, largest, ranking, one-share, ranges]
  exact_labels: [0, 6]
methods:
  - auto
  - {method: filled-labels, label: as-centres}
metrics: [vertex_mse, composition_error]
