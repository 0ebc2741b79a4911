"""A camera that follows play, for the browser view and for films."""

import math

import cv2
import numpy as np

from humanoid_node.skeleton import Array
from soccer_core.geometry import polar
from soccer_core.optics import Mount
from soccer_match.humanoid.pictures import solids
from soccer_match.humanoid.pitch import HumanoidPitch

DISTANCE, HEIGHT = 1.3, 0.68  # m
PITCH, YAW = 0.35, 0.75  # rad; it looks down, and diagonally toward their goal
MAX_OFFSET = 0.3  # m; it stands still until its robot is this far from the point at which it looks
INSET_SCALE = 0.25


class Spectator:
    """Follows the robot that is nearest the ball."""

    def __init__(self, pitch: HumanoidPitch) -> None:
        self._pitch = pitch
        self._target = pitch.truth.friends[0].position

    def picture(self) -> Array:
        """Returns a BGR picture of that robot, with its own camera's view in a corner."""
        pitch, physics = self._pitch, self._pitch.physics
        robot = min(pitch.truth.friends, key=lambda each: math.dist(each.position, physics.ball[:2]))
        self._target = robot.position + (self._target - robot.position).capped(MAX_OFFSET)
        camera = np.array([*self._target - polar(YAW, DISTANCE), HEIGHT])
        robots = [solids(each, camera) for each in physics.robots]
        image = pitch.renderer.paint(camera, Mount(pitch=PITCH, yaw=YAW).rotation, physics.ball, robots).image
        if seen := pitch.images.get(robot.id):
            inset = cv2.resize(seen.image, None, fx=INSET_SCALE, fy=INSET_SCALE, interpolation=cv2.INTER_AREA)
            image[: inset.shape[0], : inset.shape[1]] = inset
        return image
