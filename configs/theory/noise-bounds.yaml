name: noise-bounds
description: How often the bounds of Lemma 3.2 hold with C = 2.8042. The lemma promises at least 1 - 2/n, here 0.998.
seed: 2025
replicates: 2000
scenario: {kind: simplex, n: 1000, sigma: 0.2, labelled: 120}
sweep:
  k: [3, 10, 30]
  noise: [gaussian, student-t]   # Student-t noise is not sub-Gaussian, so the lemma does not cover it
methods: [ideal]                 # the bounds concern the draw, not the fit
metrics: [err1_bound_holds, err2_bound_holds, err3_bound_holds]
report: {statistic: mean}
