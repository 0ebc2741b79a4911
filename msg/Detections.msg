# All that one overhead camera detected in one frame, in vision coordinates.
int32 camera
int64 frame  # the frame's number
float64 captured  # on that camera's clock
float64 sent  # on that camera's clock
float64 received  # on the team computer's monotonic clock
BallDetection[] balls
RobotDetection[] blue
RobotDetection[] yellow
