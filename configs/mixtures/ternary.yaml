name: ternary
description: Near-infrared spectra of ethanol, water and isopropanol at five temperatures, by Wülfert et al. (1998).
seed: 2025
replicates: 30
scenario:
  kind: mixtures
  points: ${SSVH_DATA}/mixtures/ternary/points.csv
  truth: ${SSVH_DATA}/mixtures/ternary/truth.csv
sweep:
  labelled: [5, 6, 12]
methods: [ridge, pls, guess, ssvh-refined, auto]
metrics: [composition_error]
