# Written by `soccer calibrate`, format 1. For one robot only, put robot_bridge_3 in place of /**.
/**:
  ros__parameters:
    kicker.flat: [0.077502, 0.038023, 0.014118]
