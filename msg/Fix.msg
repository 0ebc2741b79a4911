# A robot's current pose in the team frame, as estimated from its on-board camera and odometry.
int32 robot
float64 pose_x
float64 pose_y
float64 pose_heading
float64 error  # of the position, one standard deviation
bool sure  # false while it is lost, or may be at this pose rotated by 180 degrees about the field's centre
float64 velocity_x
float64 velocity_y
float64 spin
bool has_ball  # the ball is in the image
float64 ball_x
float64 ball_y
