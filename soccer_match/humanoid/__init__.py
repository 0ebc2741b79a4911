"""Puts the humanoid together from its own node's parts, the camera node and the renderer. Needs MuJoCo and OpenCV."""
