# The drawing layers that someone is looking at.
string[] names
