"""The pinhole camera model: from pixels to rays, and on to the carpet.

Positions on the carpet are complex numbers in the robot's frame: the real part is forward, the imaginary part left.
"""

from typing import Any

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray

from soccer_core.optics import NO_DISTORTION, Lens, Mount
from soccer_core.settings import BadInput

Array = NDArray[Any]

TILT_NOISE = 0.005  # rad, one standard deviation: the robot rocks, and no mount is measured exactly
MIN_SIDE = 32  # pixels
MAX_WIDTH = 640  # pixels; a wider image is shrunk
ASPECT_TOLERANCE = 0.01  # the fraction by which an image's aspect ratio may differ from the calibration's
HORIZON_SAMPLES = 17  # columns in which the horizon is computed; it is interpolated between them
MIN_RAY_SLOPE = 1e-6  # a ray at or above the horizon is given this downward slope


def scaled_lens(lens: Lens, width: int, height: int) -> Lens:
    """Returns the lens for images of this size, once they are shrunk to MAX_WIDTH at most.

    Raises BadInput if they are too small, or have another aspect ratio than the lens.
    """
    if abs(width * lens.height / (height * lens.width) - 1) > ASPECT_TOLERANCE:
        raise BadInput(f"the images are {width} × {height}, but the calibration is for {lens.width} × {lens.height}")
    if min(width, height) < MIN_SIDE:
        raise BadInput(f"images of {width} × {height} are too small")
    scale = min(width, MAX_WIDTH) / lens.width
    return lens.scaled(scale, scale)


class Projection:
    """Projects pixels onto the carpet, for one lens on one mount. Pixels are given as rows of (column, row)."""

    def __init__(self, lens: Lens, mount: Mount) -> None:
        self.lens, self.mount = lens, mount
        self.focal = (lens.focal_x * lens.focal_y) ** 0.5
        self.origin = complex(mount.forward, mount.left)  # the point of the carpet under the lens
        self._rotation = mount.rotation
        self._matrix, self._distortion = lens.matrix, np.array(lens.distortion or NO_DISTORTION)
        columns = np.linspace(0, lens.width - 1, HORIZON_SAMPLES)
        grid = np.stack(np.meshgrid(columns, np.arange(lens.height)), axis=-1)
        skyward = self.rays(self.undistort(grid))[:, 2].reshape(lens.height, -1) >= 0
        self.horizon = np.interp(np.arange(lens.width), columns, skyward.sum(axis=0))  # its row in each column

    def undistort(self, pixels: ArrayLike) -> Array:
        """Returns where the pixels would be with no distortion and square pixels, counted from the principal point."""
        points = np.asarray(pixels, float).reshape(-1, 1, 2)
        if not len(points):
            return np.empty((0, 2))
        return cv2.undistortPoints(points, self._matrix, self._distortion).reshape(-1, 2) * self.focal

    def rays(self, undistorted: Array) -> Array:
        """Returns the ray through each point as (forward, left, up), scaled to reach 1 m along the optical axis."""
        return undistorted / self.focal @ self._rotation[:, :2].T + self._rotation[:, 2]

    def on_carpet(self, undistorted: Array) -> Array:
        """Returns where each point's ray meets the carpet, from `origin`. One above the horizon lands very far away."""
        forward, left, up = self.rays(undistorted).T
        return (forward + 1j * left) * self.mount.height / np.maximum(-up, MIN_RAY_SLOPE)
