name: pbmc
description: Blood samples with five cell types counted by flow cytometry, by Newman et al. (2015).
seed: 2025
replicates: 30
scenario:
  kind: mixtures
  points: ${SSVH_DATA}/mixtures/pbmc/points.csv
  truth: ${SSVH_DATA}/mixtures/pbmc/truth.csv
sweep:
  labelled: [7, 10]
methods: [ridge, pls, guess, ssvh-refined, auto]
metrics: [composition_error]
