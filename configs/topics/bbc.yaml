name: bbc
description: BBC stories in five sections (Greene and Cunningham 2006), with the first few of five model-chosen seeds for each.
seed: 2025
replicates: 1   # nothing is redrawn
scenario:
  kind: corpus
  corpus: ${SSVH_DATA}/bbc/corpus.txt
  seeds: ${SSVH_DATA}/bbc/seeds.yaml
  truth: ${SSVH_DATA}/bbc/truth.csv
sweep:
  seeds_per_topic: [1, 2, 3, 5]
methods: [auto, ssvh-refined, ssvh, seeded-lda, anchor-free, svs, guess]
metrics: [class_accuracy, accuracy]
