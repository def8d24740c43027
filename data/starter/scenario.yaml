# yaml-language-server: $schema=scenario.schema.json
# Jump onto a 0.2 m platform. Points are [x, z] in metres, with x forward and z up.
version: 1
terrain:                  # solid under each segment, nothing between them
  - {from: [-0.6, 0], to: [0.3, 0]}
  - {from: [0.3, 0.2], to: [1.2, 0.2]}  # add "foothold: false" to forbid standing on one
start: {x: 0}             # the midpoint of the feet
goal: {x: [0.5, 0.9]}     # where that midpoint must come to rest
# jumps: 1                # the planner chooses unless you do
# stance_time: 0.2        # s, the push before each take-off
# objective: effort       # or feasible, farthest, target
