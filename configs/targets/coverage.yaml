name: coverage
description: How often the refined fit's 95% intervals hold the truth.
seed: 2025
replicates: 2000
scenario: {kind: simplex, n: 1000, k: 3, sigma: 0.2}
sweep:
  labelled: [30, 100]
  b_range: [[0.9, 1.1], [0.2, 1.8]]
methods: [ssvh-refined]
metrics: [coverage, b_coverage]
report: {statistic: mean}
