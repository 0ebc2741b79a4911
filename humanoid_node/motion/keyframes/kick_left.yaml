# Kicks with the left foot. The right foot's kick is its mirror image.
# Each keyframe is reached in `duration` seconds. Its angles are in degrees, in the order of UPennalizers 3.3:
#   head       yaw, pitch
#   left arm   shoulder pitch and roll, elbow yaw and roll
#   left leg   hip yaw-pitch, roll and pitch, knee, ankle pitch and roll
#   right leg, and right arm, likewise

- duration: 0.3  # shift the weight onto the right foot
  angles:
    [0, 0,  100, 12, -85, -25,  0, 5, -19, 51, -31, -10,  0, 5, -24, 61, -37, -10,  100, -20, 85, 25]

- duration: 0.3  # and lean over it, which spares the hip's motor
  angles:
    [0, 0,  100, 12, -85, -25,  0, 3, -14, 40, -26, -13,  0, 4, -25, 62, -37, -14,  100, -20, 85, 25]

- duration: 0.15  # lift the left foot
  angles:
    [0, 0,  100, 12, -85, -25,  0, 4, -25, 66, -41, -14,  0, 4, -25, 62, -37, -14,  100, -20, 85, 25]

- duration: 0.25  # draw it back
  angles:
    [0, 0,  100, 12, -85, -25,  0, 5, -8, 63, -55, -15,  0, 4, -25, 62, -37, -14,  100, -20, 85, 25]

- duration: 0.08  # swing the thigh, with the knee still bent
  angles:
    [0, 0,  100, 12, -85, -25,  0, 6, -30, 77, -47, -16,  0, 4, -25, 62, -37, -14,  100, -20, 85, 25]

- duration: 0.05  # strike
  angles:
    [0, 0,  100, 12, -85, -25,  0, 5, -46, 66, -21, -15,  0, 4, -25, 62, -37, -14,  100, -20, 85, 25]

- duration: 0.05  # follow through
  angles:
    [0, 0,  100, 12, -85, -25,  0, 5, -54, 55, -1, -15,  0, 4, -25, 62, -37, -14,  100, -20, 85, 25]

- duration: 0.4  # bring the foot back
  angles:
    [0, 0,  100, 12, -85, -25,  0, 4, -24, 60, -36, -14,  0, 4, -25, 62, -37, -14,  100, -20, 85, 25]

- duration: 0.2  # put it down
  angles:
    [0, 0,  100, 12, -85, -25,  0, 4, -16, 44, -28, -12,  0, 5, -25, 62, -37, -13,  100, -20, 85, 25]

- duration: 0.3  # shift the weight back
  angles:
    [0, 0,  100, 12, -85, -25,  0, 2, -23, 57, -35, -4,  0, 2, -24, 61, -37, -4,  100, -20, 85, 25]
