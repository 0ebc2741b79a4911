int32 id
float64 velocity_x  # forward
float64 velocity_y  # left
float64 spin
bool has_kick
float64 kick_speed
bool kick_chip
bool kick_forced  # fire now, rather than when the ball sensor trips
float64 dribble  # share of full torque
bool has_seen
float64 seen_x  # the overhead cameras' last pose, in the team frame
float64 seen_y
float64 seen_heading
float64 seen_age
