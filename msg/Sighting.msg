# The ball, as a robot's own camera sees it.
int32 robot
float64 offset_x  # forward
float64 offset_y  # left
float64 error  # one standard deviation
float64 age  # since the picture was taken
