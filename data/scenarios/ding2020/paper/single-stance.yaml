# For ding2020 in the paper's formulation: too high for its double-stance cells, so the push ends on one foot.
terrain:
  - {from: [-0.6, 0], to: [0.35, 0]}
  - {from: [0.35, 0.9], to: [1.2, 0.9]}
start: {x: 0}
goal: {x: [0.55, 1.0]}
jumps: 1
