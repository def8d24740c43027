# ODRI Solo 12 with massless legs, from its URDF and driver limits (12 A); knees point inward.
# Left and right legs act as one, so torque limits are twice one motor's.
name: solo12-massless
mass: 2.5
pitch_inertia: 0.052
body_length: 0.3892
body_radius: 0.03
thigh_length: 0.16
shank_length: 0.16
leg_length: {min: 0.07, max: 0.3}
torque_limit: {hip: 5.4, knee: 5.4}
speed_limit: {hip: 80, knee: 80}
knees: {back: forward, front: backward}
friction: 0.7
