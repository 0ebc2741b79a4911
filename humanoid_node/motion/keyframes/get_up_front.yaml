# Gets up from lying on the front.
# Each keyframe is reached in `duration` seconds. Its angles are in degrees, in the order of UPennalizers 3.3:
#   head       yaw, pitch
#   left arm   shoulder pitch and roll, elbow yaw and roll
#   left leg   hip yaw-pitch, roll and pitch, knee, ankle pitch and roll
#   right leg, and right arm, likewise

- duration: 0.3  # spread the arms
  angles:
    [0, -30,  90, 75, 0, -5,  0, 0, 0, 10, -60, 0,  0, 0, 0, 10, -60, 0,  90, -75, 0, 5]

- duration: 0.4  # bring them forward
  angles:
    [0, -30,  -60, 70, 0, -80,  0, 0, 0, 60, -68, 0,  0, 0, 0, 60, -68, 0,  -60, -70, 0, 80]

- duration: 0.6  # draw the knees up beside the body
  angles:
    [0, -30,  -20, 10, -60, -80,  -65, 0, -88, 121, -68, 0,  -65, 0, -88, 121, -68, 0,  -20, -10, 60, 80]

- duration: 0.6  # push up on the arms, with the soles flat
  angles:
    [0, -30,  10, 0, -60, -5,  -65, 0, -88, 121, -45, -20,  -65, 0, -88, 121, -45, 20,  10, 0, 60, 5]

- duration: 0.5  # rock back onto the feet
  angles:
    [0, -30,  25, 0, -60, -5,  -65, 0, -88, 121, -22, -12,  -65, 0, -88, 121, -22, 12,  25, 0, 60, 5]

- duration: 0.5  # squat, with the centre of mass over the soles
  angles:
    [0, 0,  70, 35, -85, -25,  -65, -6, -86, 121, -17, 0,  -65, 6, -86, 121, -17, 0,  70, -35, 85, 25]

- duration: 0.6  # raise the torso, which takes the load off the hips' shared motor
  angles:
    [0, 0,  70, 35, -85, -25,  -65, 31, -36, 110, -30, -7,  -65, -31, -36, 110, -30, 7,  70, -35, 85, 25]

- duration: 0.5  # turn the feet in
  angles:
    [0, 0,  70, 35, -85, -25,  -35, 15, -47, 110, -37, -9,  -35, -15, -47, 110, -37, 9,  70, -35, 85, 25]

- duration: 0.5  # until they are parallel
  angles:
    [0, 0,  70, 35, -85, -25,  0, 8, -51, 90, -38, -8,  0, -8, -51, 90, -38, 8,  70, -35, 85, 25]

- duration: 0.5  # stand up
  angles:
    [0, 0,  90, 20, -85, -25,  0, 3, -31, 60, -29, -3,  0, -3, -31, 60, -29, 3,  90, -20, 85, 25]
