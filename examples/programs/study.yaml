# ssvh run examples/programs/study.yaml --allow-commands
name: programs
description: A method in R and one in Python, beside the built-in ones.
seed: 1
replicates: 30
scenario: {kind: simplex, n: 200, sigma: 0.05, b_range: [0.5, 1.5]}
methods:
  - ssvh-refined
  - {method: command, label: r-regression, run: [Rscript, regression.R]}
  - {method: command, label: python-means, run: [python3, class_means.py], time_limit: 10}
metrics: [vertex_mse]
