int32 id
bool has_ball
bool kicker_ready
bool has_battery
float64 battery  # volts
string faults
float64 loss  # share of frames that went unacknowledged
float64 round_trip
