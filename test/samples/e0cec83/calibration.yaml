# Written by `soccer calibrate`, format 1
/**/tracker:
  ros__parameters:
    limits.speed: 2.6413
    limits.acceleration: 3.6156
    limits.spin_acceleration: 23.0941
    delay: 0.0472
