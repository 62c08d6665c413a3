name: noisy-labels
description: Remark 3. Wrong labels add an error that does not grow with their number.
seed: 2025
replicates: 200
scenario: {kind: simplex, n: 2000, k: 3, sigma: 0.05}
sweep:
  label_noise: [0, 0.05, 0.1, 0.2, 0.4]
  labelled: [100, 1000]
methods: [ssvh, ssvh-refined, auto, guess]
metrics: [spectral_error]
