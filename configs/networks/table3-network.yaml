name: table3-network
description: Table 3's network row and Figure 3, on a DCMM calibrated on the co-citation network of Ji, Jin, Ke and Li.
seed: 2025
replicates: 100
scenario:
  kind: dcmm-calibrated
  edges: ${SSVH_DATA}/citee/edges.csv
  k: 3
  label_ratio: 0.05
methods:
  - ssvh
  - sp
  - {method: svs, centres: 30}
  - mixed-score
  - ssvh-refined
  - ssvh-full
  - ssvh-penalized
  - auto
  - guess
metrics: [vertex_error, excess_error, cloud_vertex_error, membership_error]
report: {spread: mad}
published:
  - {label: "paper: ssvh", metric: vertex_error, value: 0.16}
  - {label: "paper: sp", metric: vertex_error, value: 2.37}
  - {label: "paper: svs", metric: vertex_error, value: 1.05}
  - {label: "paper: ssvh", metric: excess_error, value: 0.02}
  - {label: "paper: sp", metric: excess_error, value: 0.15}
  - {label: "paper: svs", metric: excess_error, value: 0.08}
