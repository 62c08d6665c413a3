name: football
description: College football (Girvan and Newman 2002), with 5% of each class labelled, and at least 2.
seed: 2025
replicates: 20
scenario:
  kind: network
  edges: ${SSVH_DATA}/football/edges.csv
  truth: ${SSVH_DATA}/football/truth.csv
methods: [label-spreading, auto, ssvh-refined]
metrics: [accuracy]
