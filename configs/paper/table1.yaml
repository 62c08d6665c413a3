name: table1
description: >
  Table 1, Experiment 6. The paper gives no settings for MVT and AA, and no sign rule for its own method. Rows marked "told σ" use the
  true noise level, and those marked "tuned" take the option that did best against the truth in tuning.yaml.
seed: 2025
replicates: 100
scenario: {kind: simplex, n: 1000, k: 3, labelled: 30, weights: dirichlet}
sweep:
  sigma: [0.2, 0.4, 0.6, 0.8, 1.0]
methods:
  - ssvh
  - {method: ssvh, label: ssvh-raw, sign: raw}
  - sp
  - mvt
  - {method: mvt, label: "mvt, softness σ (told σ)", softness: {key: sigma, times: 1}}
  - {method: mvt, label: "mvt, softness 1.5σ (tuned)", softness: {key: sigma, times: 1.5}}
  - aa
  - {method: aa, label: "aa, λ = 10000 (tuned)", lambda: 10000}
  - auto
  - ideal
  - guess
metrics: [vertex_mse]
report:
  unranked: ["mvt, softness σ (told σ)", "mvt, softness 1.5σ (tuned)", "aa, λ = 10000 (tuned)", ideal]
published:
  - {label: "paper: ssvh", values: {0.2: 0.053, 0.4: 0.064, 0.6: 0.231, 0.8: 0.297, 1.0: 0.416}}
  - {label: "paper: sp", values: {0.2: 0.319, 0.4: 1.712, 0.6: 4.438, 0.8: 8.404, 1.0: 13.37}}
  - {label: "paper: mvt", values: {0.2: 0.191, 0.4: 0.38, 0.6: 0.39, 0.8: 0.427, 1.0: 0.522}}
  - {label: "paper: aa", values: {0.2: 1.863, 0.4: 4.095, 0.6: 7.8, 0.8: 12.521, 1.0: 18.925}}
