name: table3-text-long
description: >
  Table 3's text row with every document ten times as long, which is enough for every vertex hunter to beat guessing.
  The four share one projection.
seed: 2025
replicates: 30
scenario:
  kind: plsi-calibrated
  corpus: ${SSVH_DATA}/abstracts/counts.txt
  vocab: ${SSVH_DATA}/abstracts/vocab.txt
  k: 11
  label_ratio: 0.05
  lengthen: 10
methods:
  - ssvh
  - sp
  - {method: svs, centres: 16}
  - {method: ssvh-refined, projection: normalised}
  - guess
metrics: [topic_error, vertex_error, excess_error]
