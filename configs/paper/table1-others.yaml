name: table1-others
description: >
  Table 1's draws, with the methods that the paper leaves out, against auto. Rows marked "tuned" take the option that did best against
  the truth in tuning.yaml.
seed: 2025
replicates: 100
scenario: {kind: simplex, n: 1000, k: 3, labelled: 30, weights: dirichlet}
sweep:
  sigma: [0.2, 0.4, 0.6, 0.8, 1.0]
methods:
  - auto
  - ssvh-refined
  - ssvh-penalized
  - ssvh
  - n-findr
  - svs
  - {method: svs, label: "svs, 3 centres (tuned)", centres: 3}
  - svs-sp
  - {method: svs-sp, label: "svs-sp, 3 centres (tuned)", centres: 3}
  - knn-sp
  - {method: knn-sp, label: "knn-sp, 600σ neighbours (tuned)", neighbours: {key: sigma, times: 600}}
  - pp-spa
  - {method: pp-spa, label: "pp-spa, radius 4σ (tuned)", radius: {key: sigma, times: 4}}
  - {method: mvt, label: "mvt, softness 1.5σ (tuned)", softness: {key: sigma, times: 1.5}}
  - guess
metrics: [vertex_mse]
report:
  unranked:
    - svs, 3 centres (tuned)
    - svs-sp, 3 centres (tuned)
    - knn-sp, 600σ neighbours (tuned)
    - pp-spa, radius 4σ (tuned)
    - mvt, softness 1.5σ (tuned)
