# What one robot reports about itself. Simulators report only the ball sensor.
int32 id
bool has_ball  # by the ball sensor in front of the dribbler
bool kicker_ready
bool has_battery
float64 battery  # volts
string faults
float64 loss  # fraction of frames that went unacknowledged
float64 round_trip  # from sending a frame to its acknowledgement
