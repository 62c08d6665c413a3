name: samson
description: The Samson hyperspectral scene with 50 random labels, against the reference spectra of Zhu et al.
seed: 2025
replicates: 20
scenario:
  kind: points
  points: ${SSVH_DATA}/samson/points.csv
  truth: ${SSVH_DATA}/samson/truth.csv
  vertices: ${SSVH_DATA}/samson/vertices.csv
  labelled: 50
sweep:
  normalize: [sum, none]
methods:
  - {method: ssvh, label: ssvh-raw, sign: raw}
  - ssvh
  - ssvh-refined
  - auto
  - sp
  - svs
metrics: [angle]
