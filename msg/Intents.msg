# Strategy's output for one world: the play's name, and an intent for each robot.
float64 time  # of the world from which they were decided
string play
Intent[] robots
