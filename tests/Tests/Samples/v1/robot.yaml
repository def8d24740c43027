version: 1
name: Gerboise à ressort
mass: 2.56
pitch_inertia: 0.04
body_length: 0.3
body_radius: 0.02
thigh_length: 0.14
shank_length: 0.15
leg_length: {min: 0.08, max: 0.26}
torque_limit: {hip: 9.8, knee: 10.5}
speed_limit: {hip: 60, knee: 70}
knees: {back: forward, front: backward}
friction: 0.7
