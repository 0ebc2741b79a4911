Feedback[] robots
