name: table3-text
description: >
  Table 3's text row and the comparison with seeded LDA, on pLSI calibrated on 3,193 abstracts (Ji and Jin; Ke and Wang).
  This is not the paper's corpus, which could not be obtained. Errors in V compare only within one projection.
seed: 2025
replicates: 40
scenario:
  kind: plsi-calibrated
  corpus: ${SSVH_DATA}/abstracts/counts.txt
  vocab: ${SSVH_DATA}/abstracts/vocab.txt
  k: 11
  label_ratio: 0.05
methods:
  - ssvh
  - sp
  - {method: svs, centres: 16}
  - {method: ssvh-refined, projection: normalised}
  - anchor-free
  - seeded-lda
  - auto
  - guess
metrics: [topic_error, vertex_error, excess_error]
report: {spread: mad}
published:
  - {label: "paper: ssvh", metric: vertex_error, value: 1.22}
  - {label: "paper: sp", metric: vertex_error, value: 1.77}
  - {label: "paper: svs", metric: vertex_error, value: 1.64}
  - {label: "paper: ssvh", metric: excess_error, value: 0.031}
  - {label: "paper: sp", metric: excess_error, value: 0.052}
  - {label: "paper: svs", metric: excess_error, value: 0.033}
