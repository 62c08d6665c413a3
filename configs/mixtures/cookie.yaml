name: cookie
description: Near-infrared spectra of dough with four constituents, by Osborne et al. (1984) and Brown et al. (2001).
seed: 2025
replicates: 30
scenario:
  kind: mixtures
  points: ${SSVH_DATA}/mixtures/cookie/points.csv
  truth: ${SSVH_DATA}/mixtures/cookie/truth.csv
sweep:
  labelled: [6, 8, 16]
methods: [ridge, pls, guess, ssvh-refined, auto]
metrics: [composition_error]
