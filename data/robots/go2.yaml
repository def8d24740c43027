# Unitree Go2. Links, joints and shapes are imported from go2.xml in unitreerobotics/unitree_mujoco.
# The motor curves are the Go2HV of unitreerobotics/unitree_rl_lab; the knee's is geared by 45.43 / 23.7.
version: 2
name: go2
body_length: 0.3868      # m, hip to hip
thigh_length: 0.213      # m, hip to knee
shank_length: 0.213      # m, knee to the foot's centre
foot_radius: 0.022
knees: {back: backward, front: backward}
friction: 0.7            # between foot and ground
sides: 2                 # legs at each end
torso:                   # SI units. Its frame is midway between the hips: x forward, y left, z up
  mass: 6.921
  centre: [0.021112, -0.005366]
  inertia: [0.02448, 0.098077, 0.107]
  shapes:
    - {from: [-0.1766, 0], to: [0.1766, 0], radius: 0.0582, across: [-0.0468, 0.0468]}
    - {from: [0.2577, 0.0325], to: [0.3123, 0.0325], radius: 0.032, across: [-0.05, 0.05]}
    - {from: [0.2577, -0.0125], to: [0.3123, -0.0125], radius: 0.032, across: [-0.05, 0.05]}
    - {from: [0.293, -0.06], radius: 0.0472, across: [-0.047, 0.047]}
legs:                    # One left leg and one motor. Each link's frame is at its joint, and it hangs along -z
  foot_offset: -0.002
  foot_y: 0.142
  abduction: {range: [-1.0472, 1.0472], torque: 20.2, brake_torque: 23.4, corner_speed: 13.5, speed: 30, rotor_inertia: 0.01,
    damping: 0.1, friction: 0.2, axis: [0.0465, 0]}
  mount:
    mass: 0.678
    inertia: [0.00048, 0.000884, 0.000596]
    shapes:
      - {from: [0, 0], radius: 0.0461, across: [0.1065, 0.1465]}
  hip: {torque: 20.2, brake_torque: 23.4, corner_speed: 13.5, speed: 30, rotor_inertia: 0.01, damping: 0.1, friction: 0.2}
  thigh:
    mass: 1.152
    centre: [-0.00374, 0.1197, -0.0327]
    inertia: [0.00584, 0.0058, 0.00103]
    shapes:
      - {from: [0, -0.1989], to: [0, -0.0141], radius: 0.0221, across: [0.1297, 0.1543]}
  knee: {range: [-2.7227, -0.83776], torque: 38.7, brake_torque: 44.9, corner_speed: 7.04, speed: 15.65, rotor_inertia: 0.01,
    damping: 0.1, friction: 0.2}
  shank: {mass: 0.241352, centre: [0.006296, 0.141378, -0.141417], inertia: [0.00146354, 0.00148999, 5.32693e-05]}
back:                    # Where the back legs differ
  mount: {centre: [0.0054, 0.04844, -0.000105]}
  hip: {range: [-0.5236, 4.5379]}
  shank:
    shapes:
      - {from: [-0.0002, -0.0096], to: [0.0202, -0.1104], radius: 0.0156, across: [0.129, 0.155]}
      - {from: [0.0188, -0.1713], to: [0.0212, -0.1247], radius: 0.0144, across: [0.131, 0.153]}
front:                   # Where the front legs differ
  mount: {centre: [-0.0054, 0.04844, -0.000105]}
  hip: {range: [-1.5708, 3.4907]}
  shank:
    shapes:
      - {from: [0.0203, -0.1094], to: [-0.0009, -0.0099], radius: 0.0166, across: [0.129, 0.155]}
      - {from: [0.0188, -0.1713], to: [0.0212, -0.1247], radius: 0.0144, across: [0.131, 0.153]}
source:                  # The model's own joints: its angle is zero + sign x Jerboa's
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
