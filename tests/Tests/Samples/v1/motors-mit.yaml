version: 1
kind: mit
port: /dev/ttyUSB1
baud: 921600
rate: 500
host_id: 0x10
drive: {position: 12.5, velocity: 50, kp: 500, kd: 5, torque: 18}
motors:
  back_hip: {id: 1, sign: 1, offset: 0.25, range: [-1.6, 3]}
  back_knee: {id: 2, sign: -1, offset: -2.7, ratio: 1.5, range: [-2.9, -0.2]}
  front_hip: {id: 3, sign: -1, offset: 0, range: [-1.6, 3]}
  front_knee: {id: 4, sign: 1, offset: -2.7, range: [-2.9, -0.2], drive: {position: 12, velocity: 45, kp: 400, kd: 4, torque: 65}}
