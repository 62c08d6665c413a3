name: order-settings
description: Labels that name the largest share, with one thing at a time changed from K = 3, n = 1,000, σ = 0.1 and uniform weights.
seed: 2025
replicates: 20
scenario: {kind: simplex, labels: largest, sigma: 0.1, concentration: 1}
sweep:
  - {k: 2}
  - {k: 6, labelled: 60}
  - {d: 2}
  - {d: 300}
  - {n: 100}
  - {sigma: 0.3}
  - {b: [1, 2, 3]}
  - {concentration: 0.2}
  - {concentration: 3}
  - {weights: logistic-normal}
  - {weights: disk}
  - {noise: student-t}
  - {noise: anisotropic}
  - {noise: factors, d: 20}
methods:
  - auto
  - {method: filled-labels, label: as-pure, fill: pure}
  - {method: filled-labels, label: as-centres}
metrics: [vertex_mse, composition_error]
