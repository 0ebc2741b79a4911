# The planner's output for one world: a command for each robot.
int64 run  # chosen at random at each start of the planner
int64 sequence  # rises with each message of a run
Command[] robots
bool emergency_stop  # true stops every robot, whatever its command
