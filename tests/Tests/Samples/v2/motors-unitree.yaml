version: 2
kind: unitree
model: b2
interface: lo
domain: 1
max_temperature: 65
min_voltage: 44.5
imu: [0.01, -0.02, 0.05]
guard_timeout: 0.2
simulator: true
