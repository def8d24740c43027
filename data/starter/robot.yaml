# yaml-language-server: $schema=robot.schema.json
# A robot seen from the side, in SI units. These figures are the robot of Ding, Li and Park, IROS 2020.
# For a quadruped, left and right legs act as one: give twice one motor's torque.
# Its legs are massless. For real links, stops and motor curves, use 'jerboa-pipeline import' or see docs/your-robot.md.
version: 1
name: starter
mass: 2.56                           # kg, legs included
pitch_inertia: 0.04                  # kg m^2, of the whole robot about its centre of mass
body_length: 0.3                     # m, hip to hip; the centre of mass is midway
body_radius: 0.02                    # m, the torso is a capsule from hip to hip
thigh_length: 0.14                   # m
shank_length: 0.14                   # m
leg_length: {min: 0.08, max: 0.26}   # m, hip to foot, in flight too
torque_limit: {hip: 9.8, knee: 9.8}  # N m
# speed_limit: {hip: 40, knee: 40}   # rad/s
knees: {back: backward, front: backward}
friction: 0.7
