float64 slide  # deceleration while sliding, m/s^2
float64 roll  # deceleration while rolling, m/s^2
float64 roll_share  # share of the kick's speed at which rolling begins
float64 first_bounce  # share of ground speed kept
float64 later_bounce
float64 rebound  # share of vertical speed kept
float64 wall_restitution  # share of its speed into a wall with which the ball leaves it
float64 goal_restitution  # likewise, at the frame of a goal
