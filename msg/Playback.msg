# How fast the field runs. Only a log has a position and a duration.
float64 speed  # as a multiple of real time; 0 while paused
bool has_position
float64 position  # seconds from the start of the log
bool has_duration
float64 duration
