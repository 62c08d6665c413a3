name: noise
description: Theorem 3.1 makes the spectral error linear in sigma, which is a slope of 1 on log scales.
seed: 2025
replicates: 500
scenario: {kind: simplex, n: 1000, k: 3, labelled: 100}
sweep:
  sigma: [0.002, 0.005, 0.01, 0.02, 0.05, 0.1]
methods: [ssvh, {method: ssvh, label: ssvh-raw, sign: raw}, ideal]
metrics: [spectral_error]
report: {slopes: true, compare: ideal, unranked: [ideal]}
