float64 speed  # 0 while paused
bool has_position
float64 position  # seconds from the start of the log
bool has_duration
float64 duration
