# The tracker's estimate of the ball, in the team frame.
float64 position_x
float64 position_y
float64 velocity_x
float64 velocity_y
string state  # rolling, sliding, flying or held
float64 roll_speed  # a sliding ball starts to roll at this speed
float64 height  # of its underside
float64 climb  # vertical velocity
int32 bounces  # since it was chipped
float64 confidence  # 0 to 1
float64 unseen  # time since a camera or a ball sensor last detected it
