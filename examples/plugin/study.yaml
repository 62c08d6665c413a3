name: intervals
description: Coverage of two 95% intervals for the mean of lognormal data.
plugins: [intervals.fsx]
replicates: 2000
scenario: {kind: lognormal, skew: 0.5}
sweep: {n: {from: 5, to: 80, count: 3, log: true}}
methods: [normal, student]
metrics: [mean]
