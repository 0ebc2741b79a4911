# One line, circle or text in a layer of a drawing.
string layer
string figure  # line, circle or text
string color
Vec[] points
float64 radius
string text
