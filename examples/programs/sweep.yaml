name: least-squares
replicates: 50
scenario: {kind: simplex, n: 200, b_range: [0.5, 1.5]}
sweep: {sigma: [0.02, 0.05, 0.1, 0.2]}
methods:
  - {method: command, label: least squares, run: [Rscript, serve.R, least_squares.R]}
  - ssvh
  - ssvh-refined
metrics: [vertex_mse]
report: {compare: least squares}
