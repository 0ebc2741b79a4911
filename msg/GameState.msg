string phase  # halt, stop, running, our_free_kick and so on: see soccer_core/game.py
string color
bool flipped  # we defend the vision frame's +x, so the team frame is turned half round
int32 stage  # the league's number
TeamInfo us
TeamInfo them
bool has_next_phase
string next_phase
bool has_placement
float64 placement_x
float64 placement_y
bool has_stage_time_left
float64 stage_time_left
bool has_action_time_left
float64 action_time_left
bool has_barred
int32 barred  # took our restart, and may not touch the ball until another robot has
