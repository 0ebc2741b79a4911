"""From pixels to rays, and on to the carpet. Places are complex numbers in the robot's frame: forward + left j."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray

from soccer_core.optics import Lens, Mount
from soccer_core.settings import BadInput

Array = NDArray[Any]

TILT = 0.005  # rad, one standard deviation: the robot rocks, and no mount is measured exactly
LEAST_SIDE = 32  # pixels
WIDEST = 640  # pixels; a larger picture is shrunk


def fitted(lens: Lens, width: int, height: int) -> Lens:
    """The lens for pictures of this size, once shrunk. Raises BadInput if they have another shape."""
    if abs(width * lens.height / (height * lens.width) - 1) > 0.01:
        raise BadInput(f"the pictures are {width} × {height}, but the calibration is for {lens.width} × {lens.height}")
    if min(width, height) < LEAST_SIDE:
        raise BadInput(f"pictures of {width} × {height} are too small")
    scale = min(width, WIDEST) / lens.width
    size = round(lens.width * scale), round(lens.height * scale)
    centre = (lens.centre_x + 0.5) * scale - 0.5, (lens.centre_y + 0.5) * scale - 0.5
    return Lens(*size, lens.focal_x * scale, lens.focal_y * scale, *centre, lens.distortion)


class Projection:
    """Pixels come as rows of (column, row)."""

    def __init__(self, lens: Lens, mount: Mount) -> None:
        self.lens, self.mount = lens, mount
        self.focal = (lens.focal_x * lens.focal_y) ** 0.5
        self.foot = complex(mount.forward, mount.left)  # the carpet under the lens
        self._rotation = mount.rotation
        self._matrix, self._distortion = lens.matrix, np.array(lens.distortion or [0.0] * 5)
        columns = np.linspace(0, lens.width - 1, 17)
        grid = np.stack(np.meshgrid(columns, np.arange(lens.height)), axis=-1)
        skyward = self.rays(self.straightened(grid))[:, 2].reshape(lens.height, -1) >= 0
        self.horizon = np.interp(np.arange(lens.width), columns, skyward.sum(axis=0))  # its row in each column

    def straightened(self, pixels: ArrayLike) -> Array:
        """Where they would be with no distortion, counted from the centre, and with square pixels."""
        points = np.asarray(pixels, float).reshape(-1, 1, 2)
        if not len(points):
            return np.empty((0, 2))
        return cv2.undistortPoints(points, self._matrix, self._distortion).reshape(-1, 2) * self.focal

    def rays(self, straight: Array) -> Array:
        """As (forward, left, up), each reaching 1 m along the camera's axis."""
        return straight / self.focal @ self._rotation[:, :2].T + self._rotation[:, 2]

    def on_carpet(self, straight: Array) -> Array:
        """Counted from `foot`. A ray above the horizon lands very far away."""
        forward, left, up = self.rays(straight).T
        return (forward + 1j * left) * self.mount.height / np.maximum(-up, 1e-6)
