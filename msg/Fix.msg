# Where a robot's own camera and odometry put it just now, in the team frame.
int32 robot
float64 pose_x
float64 pose_y
float64 pose_heading
float64 error  # of the position, one standard deviation
bool sure  # false while it is lost, or may be at the mirror image of this pose
float64 velocity_x
float64 velocity_y
float64 spin
bool has_ball  # the ball is in the picture
float64 ball_x
float64 ball_y
