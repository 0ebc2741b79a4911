Field field
Camera[] cameras
bool has_ball_model
BallModel ball_model
