# The ball's position relative to a robot, as measured by that robot's on-board camera.
int32 robot
float64 offset_x  # forward
float64 offset_y  # left
float64 error  # one standard deviation
float64 age  # since the image was captured
