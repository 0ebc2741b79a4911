# Something on the timeline of a recording.
float64 time  # seconds from the start of the recording
string kind  # goal, shot, foul, card, call, fault or parameter
string text
bool has_color
string color  # the team that it concerns
