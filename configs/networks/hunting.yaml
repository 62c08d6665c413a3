name: hunting
description: What vertex hunting adds to the pool, on generated networks with mixed labels or each labelled node's largest class.
seed: 2025
replicates: 12
scenario: {kind: dcmm, n: 1000, k: 3, pure_share: 0.3, label_ratio: 0.05}
sweep:
  degree: [16, 120]
  labels: [soft, hard]
methods:
  - {method: auto, hunting: never, label: pool alone}
  - {method: auto, hunting: always, label: pool with hunting}
  - {method: ssvh-refined, embedding: pooled, label: hunting on the pool}
  - {method: ssvh-refined, label: hunting on eigenvectors}
  - guess
metrics: [membership_error, accuracy]
