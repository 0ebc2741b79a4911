"""The geometry of a robot's on-board camera: its lens (the intrinsics) and its mount (the extrinsics)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from soccer_core.settings import setting

NO_DISTORTION = (0.0,) * 5  # the coefficients of ROS's plumb_bob model, for a perfect pinhole


class Lens(NamedTuple):
    """Holds a pinhole camera's intrinsics, in pixels. The default is a Pi Camera v2 with its whole sensor in use."""

    width: int = 640
    height: int = 480
    focal_x: float = 530.0
    focal_y: float = 530.0
    centre_x: float = 319.5  # the principal point, where the optical axis meets the image
    centre_y: float = 239.5
    distortion: tuple[float, ...] = ()  # coefficients, in OpenCV's order

    @property
    def matrix(self) -> NDArray[np.float64]:
        """Returns the camera matrix K."""
        return np.array([[self.focal_x, 0.0, self.centre_x], [0.0, self.focal_y, self.centre_y], [0.0, 0.0, 1.0]])

    def scaled(self, x: float, y: float) -> "Lens":
        """Returns the lens for the same view, resized by these factors. A pixel's coordinates are its centre's."""
        size = round(self.width * x), round(self.height * y)
        centre = (self.centre_x + 0.5) * x - 0.5, (self.centre_y + 0.5) * y - 0.5
        return Lens(*size, self.focal_x * x, self.focal_y * y, *centre, self.distortion)


# The Pi Camera v2 has a lens of 3.04 mm and 3280 × 2464 pixels of 1.12 µm, so a focal length of 2714 such pixels.
PI_V2_FULL_SENSOR = Lens()  # all 3280 columns, scaled to 640: a view 62° wide
PI_V2_CROP = Lens(focal_x=1357.0, focal_y=1357.0)  # its 640 × 480 mode, the middle 1280 × 960 binned 2 × 2: 27° wide


@dataclass(frozen=True)
class Mount:
    """Holds the camera's pose on the robot."""

    forward: float = setting(0.06, "From the robot's centre to the lens, forward", "m", (-0.2, 0.2))
    left: float = setting(0.0, "From the robot's centre to the lens, leftward", "m", (-0.2, 0.2))
    height: float = setting(0.13, "Height of the lens above the carpet", "m", (0.04, 0.5))
    pitch: float = setting(0.35, "How far the camera looks down", "rad", (-0.3, 1.2))
    yaw: float = setting(0.0, "How far it looks to the left", "rad", (-3.15, 3.15))
    roll: float = setting(0.0, "How far it leans to the right", "rad", (-0.3, 0.3))

    @property
    def rotation(self) -> NDArray[np.float64]:
        """Returns the rotation from the camera's (right, down, ahead) to the robot's (forward, left, up)."""
        cos, sin = math.cos(self.yaw), math.sin(self.yaw)
        yaw = np.array([[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]])
        cos, sin = math.cos(self.pitch), math.sin(self.pitch)
        pitch = np.array([[cos, 0.0, sin], [0.0, 1.0, 0.0], [-sin, 0.0, cos]])
        cos, sin = math.cos(self.roll), math.sin(self.roll)
        return yaw @ pitch @ np.array([[0.0, 0.0, 1.0], [-cos, sin, 0.0], [-sin, -cos, 0.0]])
