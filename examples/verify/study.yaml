scenario: {kind: simplex}
methods:
  - method: command
    label: mine
    run: [Rscript, ../programs/serve.R, hunter.R]
    expect: [exact-recovery, translation, rotation, scaling, point-order, class-order]
