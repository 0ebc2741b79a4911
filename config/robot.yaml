# A robot's hardware, with the default values. docs/robot.md explains them.
robot_bridge:
  ros__parameters:
    wheels:
      angles: [55.0, 125.0, -125.0, -55.0]  # degrees from forward, in the order of the STM32's motors
      distances: [0.09]
      radius: 0.025
      top_speed: 145.0
    wheel_lag: 0.01
    kicker:  # from `soccer calibrate TRIALS.csv`
      flat: [0.0, 0.125, 0.0]
      chip: [0.0, 0.25, 0.0]
    dribbler:
      torque: 0.012
      top_speed: 1200.0
      torque_constant: 0.008
      speed_constant: 125.0
      resistance: 1.2
    # telemetry: {folder: /var/log/soccer, budget: 500.0}  # logs each cycle, within so many MB

# What follows holds for one robot only, and wins because it comes later.
# robot_bridge_3:
#   ros__parameters:
#     kicker.flat: [0.05, 0.06, 0.012]
