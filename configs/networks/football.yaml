name: football
description: College football (Girvan and Newman 2002), with 5% of each class labelled, and at least 2.
seed: 2025
replicates: 20
scenario:
  kind: network
  edges: ${SSVH_DATA}/football/edges.csv
  truth: ${SSVH_DATA}/football/truth.csv
methods:
  - auto
  - {method: auto, hunting: always, label: auto with hunting}
  - {method: ssvh-refined, embedding: pooled, label: hunting on the pool}
  - ssvh-refined
  - label-spreading
  - guess
metrics: [accuracy, brier, calibration_error]
