# The planner's reasons for the commands of one cycle.
float64 time  # of the world that they answer
RobotPlan[] robots
