"""The robot's on-board camera: finds the ball, and the robot's own pose, when the overhead cameras cannot."""
