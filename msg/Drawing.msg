# All that one stage drew in one cycle, in the team frame.
string stage
string[] layers  # every layer that it has offered, watched or not
Shape[] shapes
HeatMap[] heat_maps
Number[] numbers
