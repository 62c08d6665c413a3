name: rockjock
description: X-ray patterns of seven minerals, which are always labelled, and eight weighed mixtures, by Eberl (2003).
seed: 2025
replicates: 30
scenario:
  kind: mixtures
  points: ${SSVH_DATA}/mixtures/rockjock/points.csv
  truth: ${SSVH_DATA}/mixtures/rockjock/truth.csv
  normalize: sum
  label_pure: true
sweep:
  labelled: [8, 9, 11]
methods: [ridge, pls, guess, ssvh-refined, auto]
metrics: [composition_error]
