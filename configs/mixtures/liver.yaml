name: liver
description: Rat liver, brain and lung RNA in designed shares, by Shen-Orr et al. (2010), with the measured pure tissues.
seed: 2025
replicates: 30
scenario:
  kind: mixtures
  points: ${SSVH_DATA}/mixtures/liver/points.csv
  truth: ${SSVH_DATA}/mixtures/liver/truth.csv
  vertices: ${SSVH_DATA}/mixtures/liver/pure.csv
sweep:
  labelled: [5, 6, 12]
methods: [ridge, pls, guess, ssvh-refined, auto]
metrics: [composition_error, angle, coverage]
