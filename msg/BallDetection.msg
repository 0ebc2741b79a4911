# One ball that an overhead camera detected, in the vision frame.
float64 position_x
float64 position_y
float64 confidence  # 0 to 1
