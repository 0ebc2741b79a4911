# One robot that an overhead camera detected, in the vision frame.
int32 id
float64 position_x
float64 position_y
bool has_heading  # a camera may fail to read it
float64 heading
float64 confidence  # 0 to 1
