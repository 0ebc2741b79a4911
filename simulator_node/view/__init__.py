"""Renders the field as a robot's on-board camera sees it. Needs OpenCV."""
