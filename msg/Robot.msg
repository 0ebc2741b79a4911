int32 id
float64 position_x
float64 position_y
float64 heading
float64 velocity_x
float64 velocity_y
float64 spin
bool has_ball
float64 confidence
float64 seen_x  # where the cameras last had it, with no prediction
float64 seen_y
float64 seen_heading
float64 seen_age
