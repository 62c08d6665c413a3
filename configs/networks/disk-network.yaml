name: disk-network
description: The appendix's network, whose memberships fill a disk, so no node is pure. The paper gives no radius.
seed: 2025
replicates: 20
scenario: {kind: dcmm-disk, n: 3000, label_ratio: 0.02}
methods: [ssvh, sp, mixed-score, label-spreading, auto, guess]
metrics: [membership_error, vertex_error]
