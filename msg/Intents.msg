float64 time  # of the world that they answer
string play
Intent[] robots
