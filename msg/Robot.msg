# The tracker's estimate of one robot, in the team frame.
int32 id
float64 position_x
float64 position_y
float64 heading
float64 velocity_x
float64 velocity_y
float64 spin  # angular velocity, anticlockwise
bool has_ball  # by its ball sensor where it reports one, else by vision
float64 confidence  # 0 to 1
float64 seen_x  # its pose as the cameras last measured it, with no prediction
float64 seen_y
float64 seen_heading
float64 seen_age  # from that measurement to the world's time
