"""The robot's own camera: finds the ball, and the robot itself, when the overhead cameras cannot."""
