name: table1
description: Table 1, Experiment 6. Every method as the noise grows. The paper gives no settings for MVT and AA.
seed: 2025
replicates: 100
scenario: {kind: simplex, n: 1000, k: 3, labelled: 30, weights: dirichlet}
sweep:
  sigma: [0.2, 0.4, 0.6, 0.8, 1.0]
methods:
  - ssvh
  - sp
  - mvt
  - {method: mvt, label: mvt-soft, softness: 0.5}
  - aa
  - n-findr
  - svs
  - svs-sp
  - knn-sp
  - pp-spa
  - ssvh-penalized
  - ssvh-refined
  - auto
  - ideal
metrics: [vertex_mse]
published:
  - {label: "paper: ssvh", values: {0.2: 0.053, 0.4: 0.064, 0.6: 0.231, 0.8: 0.297, 1.0: 0.416}}
  - {label: "paper: sp", values: {0.2: 0.319, 0.4: 1.712, 0.6: 4.438, 0.8: 8.404, 1.0: 13.37}}
  - {label: "paper: mvt", values: {0.2: 0.191, 0.4: 0.38, 0.6: 0.39, 0.8: 0.427, 1.0: 0.522}}
  - {label: "paper: aa", values: {0.2: 1.863, 0.4: 4.095, 0.6: 7.8, 0.8: 12.521, 1.0: 18.925}}
