"""A robot's own camera: its lens, and where it sits."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from soccer_core.settings import setting


class Lens(NamedTuple):
    """A pinhole, in pixels. The default is a Pi Camera v2 with its whole sensor in use."""

    width: int = 640
    height: int = 480
    focal_x: float = 530.0
    focal_y: float = 530.0
    centre_x: float = 319.5
    centre_y: float = 239.5
    distortion: tuple[float, ...] = ()  # in OpenCV's order

    @property
    def matrix(self) -> NDArray[np.float64]:
        return np.array([[self.focal_x, 0.0, self.centre_x], [0.0, self.focal_y, self.centre_y], [0.0, 0.0, 1.0]])


@dataclass(frozen=True)
class Mount:
    """The camera's pose on the robot."""

    forward: float = setting(0.06, "From the robot's centre to the lens", "m", (-0.2, 0.2))
    left: float = setting(0.0, "Likewise, to the left", "m", (-0.2, 0.2))
    height: float = setting(0.13, "Of the lens above the carpet", "m", (0.04, 0.5))
    pitch: float = setting(0.35, "How far the camera looks down", "rad", (-0.3, 1.2))
    yaw: float = setting(0.0, "How far it looks to the left", "rad", (-3.15, 3.15))
    roll: float = setting(0.0, "How far it leans to the right", "rad", (-0.3, 0.3))

    @property
    def rotation(self) -> NDArray[np.float64]:
        """Turns (right, down, ahead) in the picture into (forward, left, up) on the robot."""
        cos, sin = math.cos(self.yaw), math.sin(self.yaw)
        yaw = np.array([[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]])
        cos, sin = math.cos(self.pitch), math.sin(self.pitch)
        pitch = np.array([[cos, 0.0, sin], [0.0, 1.0, 0.0], [-sin, 0.0, cos]])
        cos, sin = math.cos(self.roll), math.sin(self.roll)
        return yaw @ pitch @ np.array([[0.0, 0.0, 1.0], [-cos, sin, 0.0], [-sin, -cos, 0.0]])
