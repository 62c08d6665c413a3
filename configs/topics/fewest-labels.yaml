name: fewest-labels
description: The comparison with AnchorFree at N = K + 1 labelled words, on the same calibrated corpus, which is not the paper's.
seed: 2025
replicates: 40
scenario:
  kind: plsi-calibrated
  corpus: ${SSVH_DATA}/abstracts/counts.txt
  vocab: ${SSVH_DATA}/abstracts/vocab.txt
  k: 11
  labelled: 12
methods: [anchor-free, ssvh, auto, guess]
metrics: [topic_error]
published:
  - {label: "paper: ssvh", value: 0.023}
  - {label: "paper: anchor-free", value: 0.030}
