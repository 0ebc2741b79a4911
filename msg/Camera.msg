# Where an overhead camera hangs, in the vision frame.
int32 id
float64 position_x
float64 position_y
float64 height
