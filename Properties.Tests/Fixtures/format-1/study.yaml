seed: 1
replicates: 6
scenario: {kind: simplex, n: 60, labelled: 12}
sweep: {sigma: [0.1, 0.5]}
methods: [ssvh, sp]
metrics: [vertex_mse, b_error]
