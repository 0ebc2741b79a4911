"""The field as a robot's own camera sees it. Needs OpenCV."""
