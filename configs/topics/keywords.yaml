name: keywords
description: Generated corpora with three keywords for each topic, as documents grow longer.
seed: 2025
replicates: 20
scenario: {kind: plsi, documents: 1000, words: 1000, k: 5, keywords: 3}
sweep:
  length: [30, 100, 300]
methods: [auto, ssvh-refined, svs, anchor-free, seeded-lda, guess]
metrics: [topic_error]
