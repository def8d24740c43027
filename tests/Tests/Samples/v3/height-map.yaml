version: 3
height_map: {file: map.npy, origin: [-0.2, -0.1], resolution: 0.04, scale: 0.001, offset: -0.5, unknown: -1}
start: {x: 0}
goal: {x: [0.2, 0.3]}
