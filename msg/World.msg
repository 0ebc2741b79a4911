# In the team frame (we attack +x), at the moment when the next command will act.
float64 time  # on the tracker's monotonic clock
Field field
bool has_ball
Ball ball
Robot[] friends
Robot[] foes
BallModel ball_model
Limits limits
float64 delay  # from sending a command to receiving the first camera frame that shows it
int32[] lost  # in blackout mode, our robots that do not know where they are
RobotHealth[] health  # only those of our robots that lack an ability
bool has_region  # on a shared field, the part that we may use
float64 region_min_x
float64 region_min_y
float64 region_max_x
float64 region_max_y
Robot[] parked  # our robots that stand beside the field: obstacles, but no players
