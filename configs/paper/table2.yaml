name: table2
description: Table 2, Experiment 7. Run times, one fit at a time. MVT may take 0.5 s here; the paper allowed it 10 s, on other hardware.
seed: 2025
replicates: 100
scenario: {kind: simplex, n: 1000, sigma: 0.2, weights: high-dimension}
sweep:
  k: [3, 6, 9, 12, 15, 18, 21, 24, 27, 30]
methods:
  - ssvh
  - sp
  - {method: mvt, time_limit: 0.5}
  - ssvh-refined
  - auto
metrics: [milliseconds]
report: {statistic: mean}
published:
  - label: "paper: ssvh"
    values: {3: 3.22, 6: 3.22, 9: 3.45, 12: 3.81, 15: 3.71, 18: 3.98, 21: 4.1, 24: 5.44, 27: 4.92, 30: 4.52}
  - label: "paper: sp"
    values: {3: 5.11, 6: 9.62, 9: 10.44, 12: 17.67, 15: 24.44, 18: 32.58, 21: 35.93, 24: 44.67, 27: 46.11, 30: 53.55}
  - {label: "paper: mvt", values: {3: 8489}}
