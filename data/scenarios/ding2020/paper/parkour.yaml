# For ding2020 in the paper's formulation, which cannot mount the 1.4 m platform in one jump.
# Nothing says where to land first: the solver picks the platform behind the robot.
terrain:
  - {from: [-0.9, 0.75], to: [-0.3, 0.75]}
  - {from: [-0.3, 0], to: [0.3, 0]}
  - {from: [0.3, 1.4], to: [1.2, 1.4]}
start: {x: 0}
goal: {x: [0.45, 1.0]}
jumps: 2
