"""Matches and scenes in lock-step: the whole team and the built-in field in one process, with no ROS."""
