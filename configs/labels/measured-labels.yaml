name: measured-labels
description: The spectra of ternary mixtures of Wülfert et al., with 12 labels that say less than was measured.
seed: 2025
replicates: 20
scenario:
  kind: mixtures
  points: ${SSVH_DATA}/mixtures/ternary/points.csv
  truth: ${SSVH_DATA}/mixtures/ternary/truth.csv
  labelled: 12
sweep:
  - {labels: exact}
  - {labels: ranges}
  - {labels: ranking}
  - {labels: largest}
  - {labels: largest, exact_labels: 6}
methods:
  - auto
  - {method: filled-labels, label: as-pure, fill: pure}
  - {method: filled-labels, label: as-centres}
  - guess
metrics: [composition_error]
