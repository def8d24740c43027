version: 3
platforms:
  - {centre: [0, 0, 0], size: [2, 1.6], friction: 0.7}
  - {centre: [1.6, 0.5, 0.2], size: [1, 0.8], rpy: [0.1, 0, 0.5]}
  - {corners: [[0.7, -0.8, 0.3], [0.9, -0.8, 0.3], [0.9, -0.6, 0.3]], foothold: false}
start: {x: 0.01, y: -0.02, yaw: 0.1}
goal: {x: [-0.15, 0.15], y: [0.25, 0.5], yaw: [-0.2, 0.3]}
jumps: 1
