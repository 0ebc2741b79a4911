# Gets up from lying on the back.
# Each keyframe is reached in `duration` seconds. Its angles are in degrees, in the order of UPennalizers 3.3:
#   head       yaw, pitch
#   left arm   shoulder pitch and roll, elbow yaw and roll
#   left leg   hip yaw-pitch, roll and pitch, knee, ankle pitch and roll
#   right leg, and right arm, likewise

- duration: 0.3  # stretch out
  angles:
    [0, 25,  119, 40, 0, -5,  0, 0, 0, 0, 0, 0,  0, 0, 0, 0, 0, 0,  119, -40, 0, 5]

- duration: 0.4  # put the forearms under the back
  angles:
    [0, 25,  119, 10, 10, -88,  0, 0, -10, 0, 40, 0,  0, 0, -10, 0, 40, 0,  119, -10, -10, 88]

- duration: 0.7  # sit up
  angles:
    [0, 25,  119, 0, 90, -10,  -55, 10, -88, 20, 40, 0,  -55, -10, -88, 20, 40, 0,  119, 0, -90, 10]

- duration: 0.3  # spread the arms
  angles:
    [0, 29,  60, 76, 0, -10,  -65, 20, -88, 0, 40, 0,  -65, -20, -88, 0, 40, 0,  60, -76, 0, 10]

- duration: 0.5  # spread the legs, and reach forward over them
  angles:
    [0, 29,  -60, 60, -60, -10,  -65, 45, -88, 0, 20, 40,  -65, -45, -88, 0, 20, -40,  -60, -60, 60, 10]

- duration: 0.35  # bend the knees, with the toes pointing
  angles:
    [0, 29,  -40, 10, -60, -20,  -65, 45, -88, 55, -60, 42,  -65, -45, -88, 55, -60, -42,  -40, -10, 60, 20]

- duration: 0.35  # tip forward onto the hands
  angles:
    [0, 29,  -10, 10, -60, -20,  -65, 45, -88, 121, -55, 0,  -65, -45, -88, 121, -55, 0,  -10, -10, 60, 20]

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
