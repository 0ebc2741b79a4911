# A grid of scores over a rectangle of the field, for one layer of a drawing.
string layer
float64 area_min_x
float64 area_min_y
float64 area_max_x
float64 area_max_y
int32 columns
uint8[] cells  # 0 to 100, row by row from the lowest y
