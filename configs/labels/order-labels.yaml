name: order-labels
description: 30 labels that name only the largest share, among 1,000 points with uniform weights.
seed: 2025
replicates: 100
scenario: {kind: simplex, labels: largest, concentration: 1}
sweep:
  sigma: [0.05, 0.1, 0.2]
methods:
  - auto
  - {method: filled-labels, label: as-pure, fill: pure}
  - {method: filled-labels, label: as-centres, fill: centre}
  - {method: mvt, label: mvt-tuned, softness: {key: sigma, times: 1.5}}
  - guess
metrics: [vertex_mse, composition_error]
report: {unranked: [mvt-tuned]}
