# Strategy's reasons for the intents of one cycle.
float64 time  # of the world that they answer
Reasoning[] robots
