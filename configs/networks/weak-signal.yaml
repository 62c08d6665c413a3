name: weak-signal
description: Generated networks too sparse for eigenvectors, with mixed labels or each labelled node's largest class.
seed: 2025
replicates: 20
scenario: {kind: dcmm, n: 2000, k: 3, pure_share: 0.3, label_ratio: 0.05}
sweep:
  degree: [4, 8, 16]
  labels: [soft, hard]
methods: [auto, ssvh-refined, label-spreading, guess]
metrics: [membership_error, accuracy]
