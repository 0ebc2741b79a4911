# A value that a stage offers for plotting.
string name
float64 value
