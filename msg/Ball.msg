float64 position_x
float64 position_y
float64 velocity_x
float64 velocity_y
string state  # rolling, sliding, flying or held
float64 roll_speed  # a sliding ball starts to roll at this speed
float64 height
float64 climb
int32 bounces
float64 confidence
float64 unseen  # time since a camera or a ball sensor last had it
