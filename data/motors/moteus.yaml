# yaml-language-server: $schema=../schemas/motors.schema.json
# Four moteus drives on one fdcanusb, for a robot with backward knees. An example: measure your own signs and offsets.
version: 1
kind: moteus
port: /dev/fdcanusb
# Four commands and their answers take nearly 1 ms of the bus, so above 700 Hz the last drive answers late.
rate: 500
# servo.pid_position.kp and kd as stored in the drives, by the revolution. Commands scale them down, never up.
drive: {kp: 1000, kd: 20}
# joint angle = sign * drive angle / ratio + offset, in radians. Leaving the range is a fault.
motors:
  back_hip: {id: 1, sign: 1, offset: 0, ratio: 1, range: [-1.6, 3]}
  back_knee: {id: 2, sign: -1, offset: -2.7, ratio: 1.25, range: [-2.9, -0.2]}
  front_hip: {id: 3, sign: -1, offset: 0, ratio: 1, range: [-1.6, 3]}
  front_knee: {id: 4, sign: 1, offset: -2.7, ratio: 1.25, range: [-2.9, -0.2]}
