# The field's dimensions, the overhead cameras' positions and, if vision sends one, the ball model.
Field field
Camera[] cameras
bool has_ball_model
BallModel ball_model
