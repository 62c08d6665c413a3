name: tuning
description: Each baseline's option over a grid, in Table 1's setting but on other draws. Choosing by these losses uses the truth.
seed: 1
replicates: 20
scenario: {kind: simplex, n: 1000, k: 3, labelled: 30, weights: dirichlet}
sweep:
  sigma: [0.2, 0.6, 1.0]
methods:
  - ssvh
  - {method: mvt, softness: {key: sigma, times: [1, 1.25, 1.5, 1.75, 2]}}
  - {method: aa, lambda: [1, 10, 100, 1000, 10000]}
  - {method: svs, centres: [3, 4, 6, 10, 30]}
  - {method: svs-sp, centres: [3, 4, 6, 10, 30]}
  - {method: knn-sp, neighbours: {key: sigma, times: [200, 400, 600, 800, 900]}}
  - {method: pp-spa, radius: {key: sigma, times: [2, 3, 4, 5, 6]}}
metrics: [vertex_mse]
