# What a robot that is driven by hand is to do with the ball.
float64 kick_speed  # m/s; zero is no kick
bool chip
bool forced  # fire now, rather than when the ball sensor trips
float64 dribble  # the dribbler's torque, as a fraction of its maximum
