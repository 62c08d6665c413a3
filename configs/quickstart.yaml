# `ssvh list` shows every scenario, method and metric; `ssvh validate` checks this file.
name: quickstart
description: The paper's estimator, ours, and two yardsticks, as the noise grows.
seed: 2025
replicates: 100
scenario:
  kind: simplex
  n: 1000
  k: 3
  labelled: 30
sweep:
  sigma: [0.2, 0.4, 0.8]
methods:
  - auto    # our default
  - ssvh    # Algorithm 1 of Jiang and Ke
  - ideal   # the same regression, told the true b
  - sp      # successive projection, which uses no labels
metrics: [vertex_mse]
