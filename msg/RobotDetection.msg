int32 id
float64 position_x
float64 position_y
bool has_heading
float64 heading
float64 confidence
