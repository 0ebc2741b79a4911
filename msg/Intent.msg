# What strategy wants of one robot, in the team frame. The planner makes it safe and legal.
int32 id
bool has_target  # false drives at the velocity directly
float64 target_x
float64 target_y
float64 velocity_x  # with a target, the velocity to have on arrival
float64 velocity_y
bool has_heading
float64 heading
float64 spin  # how fast the heading itself is turning
bool has_max_speed
float64 max_speed
bool has_kick
float64 kick_speed
bool kick_chip
bool kick_forced
float64 dribble  # the dribbler's torque, as a fraction of its maximum
float64 avoid_ball  # gap to keep between hull and ball
bool plays_ball  # may go to the ball at our restart, and may come hull to hull with opponents
int32 priority  # a robot gives way to team-mates with a higher one
string role
