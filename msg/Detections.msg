# One picture from one overhead camera, in the vision frame.
int32 camera
int64 frame
float64 captured  # on that camera's clock
float64 sent  # on that camera's clock
float64 received  # on the team computer's monotonic clock
BallDetection[] balls
RobotDetection[] blue
RobotDetection[] yellow
