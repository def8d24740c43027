# Unitree A1 with massless legs, from its URDF; inertia is the whole body's, standing.
# Left and right legs act as one, so torque limits are twice one motor's.
name: a1-massless
mass: 13.741
pitch_inertia: 0.371
body_length: 0.361
body_radius: 0.06
thigh_length: 0.2
shank_length: 0.2
leg_length: {min: 0.09, max: 0.355}
torque_limit: {hip: 67, knee: 67}
speed_limit: {hip: 21, knee: 21}
knees: {back: backward, front: backward}
friction: 0.7
