# The referee's latest decision, from our team's point of view.
string phase  # halt, stop, running, our_free_kick and so on: see soccer_core/game.py
string color
bool flipped  # we defend the vision frame's +x, so the team frame is rotated by 180 degrees
int32 stage  # the half or break, by the league's number
TeamInfo us
TeamInfo them
bool has_next_phase
string next_phase  # the restart that will end this stoppage
bool has_placement
float64 placement_x  # where the ball is to go, in the team frame
float64 placement_y
bool has_stage_time_left
float64 stage_time_left
bool has_action_time_left
float64 action_time_left  # to take this kick, or to place the ball
bool has_barred
int32 barred  # the robot that took our restart, which may not touch the ball until another one has
