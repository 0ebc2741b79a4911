# How one robot is to drive, kick and dribble. Velocities are in the robot's frame.
int32 id
float64 velocity_x  # forward
float64 velocity_y  # left
float64 spin  # angular velocity, anticlockwise
bool has_kick
float64 kick_speed
bool kick_chip
bool kick_forced  # fire now, rather than when the ball sensor trips
float64 dribble  # the dribbler's torque, as a fraction of its maximum
bool has_seen
float64 seen_x  # the robot's pose as the overhead cameras last measured it, in the team frame
float64 seen_y
float64 seen_heading
float64 seen_age  # from that measurement to the moment when this command acts
