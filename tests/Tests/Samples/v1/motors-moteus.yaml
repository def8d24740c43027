version: 1
kind: moteus
port: /dev/fdcanusb
rate: 1000
drive: {kp: 1000, kd: 20}
motors:
  back_hip: {id: 1, sign: 1, offset: 0, ratio: 1, range: [-1.6, 3]}
  back_knee: {id: 2, sign: -1, offset: -2.7, ratio: 1.25, range: [-2.9, -0.2]}
  front_hip: {id: 3, sign: -1, offset: 0, ratio: 1, range: [-1.6, 3]}
  front_knee: {id: 4, sign: 1, offset: -2.7, ratio: 1.25, range: [-2.9, -0.2]}
