/**:                    # every node that has the parameter
  ros__parameters:
    limits.speed: 2.5
robot_bridge_3:         # one robot; `robot_bridge` would be all of them
  ros__parameters:
    kicker:
      flat: [0.0, 0.13, 0.0]
