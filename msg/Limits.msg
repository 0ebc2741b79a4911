float64 speed
float64 acceleration
float64 spin
float64 spin_acceleration
