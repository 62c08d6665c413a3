name: mixed-nodes
description: Generated networks with mixed nodes, with and without pure ones. No mixed node has a share above 0.8.
seed: 2025
replicates: 40
scenario: {kind: dcmm, n: 2000, k: 3, largest_share: 0.8, label_ratio: 0.05}
sweep:
  degree: [40, 80, 160]
  pure_share: [0.3, 0]
methods: [auto, mixed-score, label-spreading, ssvh, guess]
metrics: [membership_error]
