int64 run  # drawn at each start of the planner
int64 sequence
Command[] robots
bool emergency_stop
