# The feedback of one or more robots.
Feedback[] robots
