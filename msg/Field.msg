# The field's dimensions in metres, between line centres.
float64 length
float64 width
float64 goal_width
float64 goal_depth
float64 defense_depth
float64 defense_width
float64 side_margin  # touch line to wall
float64 end_margin  # goal line to wall
float64 circle_radius
