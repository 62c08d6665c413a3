name: ideal-gap
description: Lemma 3.3 gives the ideal estimator the same rate, so the distance to it should fall as fast as the error.
seed: 2025
replicates: 500
scenario: {kind: simplex, n: 5000, k: 3, sigma: 0.05}
sweep:
  labelled: [50, 100, 200, 400, 800, 1600, 3200]
methods: [ssvh, {method: ssvh, label: ssvh-raw, sign: raw}, ssvh-refined]
metrics: [ideal_gap]
report: {slopes: true}
