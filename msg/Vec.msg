# A point or a vector in the plane.
float64 x
float64 y
