# The most that may be asked of our robots.
float64 speed  # m/s
float64 acceleration  # m/s^2, also when braking
float64 spin  # rad/s
float64 spin_acceleration  # rad/s^2
