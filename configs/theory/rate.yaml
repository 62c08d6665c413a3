name: rate
description: Theorem 3.1 gives the spectral error a slope of -1/2 in the number of labels. SP has none.
seed: 2025
replicates: 500
scenario: {kind: simplex, n: 5000, k: 3, sigma: 0.05}
sweep:
  labelled: [50, 100, 200, 400, 800, 1600, 3200]
methods: [ssvh, {method: ssvh, label: ssvh-raw, sign: raw}, ssvh-refined, ideal, sp, guess]
metrics: [spectral_error]
report: {slopes: true, compare: ideal, unranked: [ideal]}
