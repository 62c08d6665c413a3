graph [
  node [
    id 0
    label "a b"
  ]
  node [
    id 1
    label "c"
  ]
  node [
    id 2
    label "&#233;&#38;"
  ]
  node [
    id 3
    label "lone"
  ]
  edge [
    source 0
    target 1
    weight 0.5
    kind "x, 'weight': 9"
  ]
  edge [
    source 1
    target 2
    weight 2
  ]
]
