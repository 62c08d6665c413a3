name: counted
description: Every key of a study with a fixed number of replicates.
seed: 3
replicates: 10
scenario: {kind: simplex, b_range: [0.5, 1.5], concentration: 2}
sweep: {sigma: [0.2, 0.4], k: [3, 4]}
methods:
  - ssvh
  - {method: mvt, label: soft, softness: 0.5, time_limit: 10}
  - {method: command, label: mine, run: [Rscript, fit.R], version: "2"}
metrics: [vertex_mse, b_positive]
report: {statistic: median, spread: mad, compare: soft, slopes: true}
published:
  - {label: paper, metric: vertex_mse, values: {0.2: 0.05, 0.4: 0.1}}
