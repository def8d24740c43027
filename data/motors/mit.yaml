# yaml-language-server: $schema=../schemas/motors.schema.json
# Four MIT-mode drives on one SLCAN adapter, for a robot with backward knees. An example: measure your own signs and offsets.
version: 1
kind: mit
port: /dev/ttyACM0
# Four commands and their answers take nearly 1 ms of the bus, so above 700 Hz the last drive answers late.
rate: 500
# The full scale of each field of a frame. These are an AK80-9's in one firmware; a wrong value scales every command.
drive: {position: 12.5, velocity: 50, kp: 500, kd: 5, torque: 18}
# joint angle = sign * drive angle / ratio + offset, in radians. Leaving the range is a fault.
motors:
  back_hip: {id: 1, sign: 1, offset: 0, ratio: 1, range: [-1.6, 3]}
  back_knee: {id: 2, sign: -1, offset: -2.7, ratio: 1, range: [-2.9, -0.2]}
  front_hip: {id: 3, sign: -1, offset: 0, ratio: 1, range: [-1.6, 3]}
  front_knee: {id: 4, sign: 1, offset: -2.7, ratio: 1, range: [-2.9, -0.2]}
