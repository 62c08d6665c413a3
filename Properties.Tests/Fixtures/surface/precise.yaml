name: precise
replicates: {relative_se: 0.05, statistic: mean, min: 20, max: 200}
scenario: {}
methods: [sp]
metrics: vertex_error
report: {spread: se}
published:
  - {label: paper, value: 0.3}
