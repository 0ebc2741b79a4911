"""Draws solids and spheres in perspective, by the painter's algorithm: each hides what was drawn before it."""

import cv2
import numpy as np

from simulator_node.view.venue import Array, Solid, Sphere
from soccer_core.optics import Lens

NEAR_PLANE = 0.02  # m; whatever is nearer to the camera is clipped
SUBPIXEL_BITS = 4  # of a polygon's corners
WINDOW_RADII, WINDOW_MARGIN = 1.6, 2  # a sphere is drawn within so many of its apparent radii, plus so many pixels
AMBIENT_LIGHT, TOP_LIGHT = 0.85, 0.3  # a sphere's brightness is the first, plus the second where it faces straight up
HIGHLIGHT = 110  # grey levels that a sphere's highlight adds
HIGHLIGHT_UP, HIGHLIGHT_UP_WIDTH = 0.7, 0.2  # where the highlight is, by the upward part of the surface's normal
HIGHLIGHT_FACING, HIGHLIGHT_FACING_WIDTH = 0.75, 0.15  # and by the part that faces the camera


class Painter:
    """Draws into `image`. The matrix `projection` turns an offset from `camera` into homogeneous pixel coordinates."""

    def __init__(self, lens: Lens, projection: Array, camera: Array) -> None:
        self.image = np.empty((lens.height, lens.width, 3), np.uint8)
        self._projection, self._camera, self._focal = projection, camera, lens.focal_x
        self._ball: tuple[tuple[slice, slice], Array, Array, float] | None = None

    @property
    def ball_visible(self) -> float:
        """Returns the fraction of the ball's disc that lies in the image and has not been drawn over."""
        if self._ball is None:
            return 0.0
        window, coverage, as_drawn, disc_area = self._ball
        return min(1.0, float(coverage[(self.image[window] == as_drawn).all(axis=2)].sum()) / disc_area)

    def paint(self, thing: Solid | Sphere, is_ball: bool = False) -> None:
        """Draws one thing over all that was drawn before."""
        if isinstance(thing, Sphere):
            self._paint_sphere(thing, is_ball)
            return
        points = (thing.corners - self._camera) @ self._projection.T
        ahead = points[:, 2] > NEAR_PLANE
        if not ahead.any():
            return
        if not ahead.all():
            front, back = points[ahead, None], points[None, ~ahead]
            clipped = front + (back - front) * (front[..., 2:] - NEAR_PLANE) / (front[..., 2:] - back[..., 2:])
            points = np.concatenate([points[ahead], clipped.reshape(-1, 3)])
        pixels = points[:, :2] / points[:, 2:]
        if pixels[:, 0].max() > 0 and pixels[:, 0].min() < self.image.shape[1]:
            outline = cv2.convexHull(np.rint(pixels * 2**SUBPIXEL_BITS).astype(np.int32))
            cv2.fillConvexPoly(self.image, outline, thing.color.tolist(), cv2.LINE_AA, SUBPIXEL_BITS)

    def _paint_sphere(self, sphere: Sphere, is_ball: bool) -> None:
        """Draws a sphere that is lit from above and has a highlight, by casting a ray through each pixel near it."""
        centre = sphere.centre - self._camera
        x, y, depth = self._projection @ centre
        if depth < sphere.radius + NEAR_PLANE:
            return
        height, width = self.image.shape[:2]
        reach = WINDOW_RADII * self._focal * sphere.radius / depth + WINDOW_MARGIN
        left, right = np.clip([x / depth - reach, x / depth + reach], 0, width).astype(int)
        top, bottom = np.clip([y / depth - reach, y / depth + reach], 0, height).astype(int)
        if left == right or top == bottom:
            return
        rows, columns = np.mgrid[top:bottom, left:right]
        rays = np.stack([columns, rows, np.ones_like(rows)], axis=-1) @ np.linalg.inv(self._projection).T
        rays /= np.linalg.norm(rays, axis=-1, keepdims=True)
        along = rays @ centre
        off_centre = np.sqrt(np.maximum(centre @ centre - along**2, 0.0))  # by how much each ray misses the centre
        coverage = np.clip(0.5 + (sphere.radius - off_centre) * self._focal / depth, 0.0, 1.0)
        half_chord = np.sqrt(np.maximum(sphere.radius**2 - off_centre**2, 0.0))
        up, facing = (rays[..., 2] * (along - half_chord) - centre[2]) / sphere.radius, half_chord / sphere.radius
        highlight = HIGHLIGHT * np.exp(
            -(((up - HIGHLIGHT_UP) / HIGHLIGHT_UP_WIDTH) ** 2)
            - ((facing - HIGHLIGHT_FACING) / HIGHLIGHT_FACING_WIDTH) ** 2
        )
        color = np.minimum(sphere.color * (AMBIENT_LIGHT + TOP_LIGHT * up[..., None]) + highlight[..., None], 255.0)
        window = np.s_[top:bottom, left:right]
        self.image[window] = self.image[window] + (color - self.image[window]) * coverage[..., None]
        if is_ball:
            disc_area = np.pi * (self._focal * sphere.radius / depth) ** 2 * np.linalg.norm(centre) / depth
            self._ball = window, coverage, self.image[window].copy(), float(disc_area)
