# Unitree Go2. Links, stops and shapes: go2.xml of unitreerobotics/unitree_mujoco. Motors: unitreerobotics/unitree_rl_lab.
version: 2
name: go2
body_length: 0.3868
thigh_length: 0.213
shank_length: 0.213
foot_radius: 0.022
knees: {back: backward, front: backward}
friction: 0.7
torso:
  mass: 6.921
  centre: [0.021112, -0.005366]
  inertia: [0.02448, 0.098077, 0.107]
  shapes:
    - {from: [-0.168, 0.028], to: [0.168, 0.028], radius: 0.0355, across: [-0.04675, 0.04675]}
    - {from: [-0.168, -0.028], to: [0.168, -0.028], radius: 0.0355, across: [-0.04675, 0.04675]}
    - {from: [0.285, 0.01], radius: 0.0673, across: [-0.05, 0.05]}
    - {from: [0.293, -0.06], radius: 0.047, across: [-0.047, 0.047]}
legs:
  foot_offset: -0.002
  foot_y: 0.142
  abduction: {range: [-1.0472, 1.0472], axis: [0.0465, 0], torque: 20.2, brake_torque: 23.4, corner_speed: 13.5, speed: 30,
    rotor_inertia: 0.01, damping: 0.1, friction: 0.2}
  mount:
    mass: 0.678
    inertia: [0.00048, 0.000884, 0.000596]
    shapes:
      - {from: [0, 0], radius: 0.046, across: [0.1065, 0.1465]}
  hip: {torque: 20.2, brake_torque: 23.4, corner_speed: 13.5, speed: 30, rotor_inertia: 0.01, damping: 0.1, friction: 0.2}
  thigh:
    mass: 1.152
    centre: [-0.00374, 0.1197, -0.0327]
    inertia: [0.00584, 0.0058, 0.00103]
    shapes:
      - {from: [0, -0.005], to: [0, -0.208], radius: 0.0178, across: [0.12975, 0.15425]}
  knee: {range: [-2.7227, -0.83776], torque: 38.7, brake_torque: 44.9, corner_speed: 7.04, speed: 15.65,
    rotor_inertia: 0.01, damping: 0.1, friction: 0.2}
  shank:
    mass: 0.241352
    centre: [0.006296, 0.141378, -0.141417]
    inertia: [0.0014635, 0.00149, 5.3269e-05]
    shapes:
      - {from: [-0.003, -0.001], to: [0.0215, -0.119], radius: 0.0145, across: [0.129, 0.155]}
      - {from: [0.0216, -0.1155], to: [0.0184, -0.1805], radius: 0.011, across: [0.131, 0.153]}
back:
  mount: {centre: [0.0054, 0.04844, -0.000105]}
  hip: {range: [-0.5236, 4.5379]}
front:
  mount: {centre: [-0.0054, 0.04844, -0.000105]}
  hip: {range: [-1.5708, 3.4907]}
source:
  joints:
    back_left_abduction: RL_hip_joint
    back_left_hip: RL_thigh_joint
    back_left_knee: RL_calf_joint
    back_right_abduction: RR_hip_joint
    back_right_hip: RR_thigh_joint
    back_right_knee: RR_calf_joint
    front_left_abduction: FL_hip_joint
    front_left_hip: FL_thigh_joint
    front_left_knee: FL_calf_joint
    front_right_abduction: FR_hip_joint
    front_right_hip: FR_thigh_joint
    front_right_knee: FR_calf_joint
