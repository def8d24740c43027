version: 1
terrain:
  - {from: [-0.6, 0], to: [0.35, 0]}
  - {from: [0.35, 0.1], to: [0.4, 0.1], foothold: false}
  - {from: [0.5, 0.05], to: [1.4, 0.1]}
start: {x: 0.01}
goal: {x: [0.7, 1.1]}
jumps: 1
stance_time: 0.2
objective: target
