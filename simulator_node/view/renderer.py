"""One robot's picture, with the faults of a cheap camera on a moving robot."""

import dataclasses
from typing import NamedTuple

import cv2
import numpy as np

from simulator_node.truth import Player, Truth
from simulator_node.view.carpet import LIGHT_SPAN, paint_carpet
from simulator_node.view.venue import Array, Solid, Sphere, Venue, post
from soccer_core.field import BALL_RADIUS, Field
from soccer_core.optics import Lens, Mount

MOUNT_ERROR, FOCAL_ERROR = 0.002, 0.005  # rad and share, drawn once: what calibration leaves
ROCKING = 0.003  # rad, drawn for each picture
EXPOSURE = 0.005  # s
DEFOCUS = 0.8  # pixels
NOISE = 4.0  # grey levels
VIGNETTE = 0.25  # lost in the corners
NEAREST = 0.02  # m; solids are cut off there
SUBPIXEL = 4  # bits


class View(NamedTuple):
    picture: Array  # BGR
    ball_shown: float  # the share of the ball's disc that is in the picture and not hidden


class Renderer:
    """The default lens on the default mount, give or take the errors above. `seed` draws them, and the venue."""

    def __init__(self, field: Field, seed: int = 0) -> None:
        self._random = random = np.random.default_rng(seed)
        self._venue = venue = Venue(field, random)
        self._lens = lens = Lens()
        self._matrix = lens.matrix
        self._matrix[[0, 1], [0, 1]] *= random.normal(1.0, FOCAL_ERROR)
        self._askew = random.normal(0.0, MOUNT_ERROR, 3)
        area = field.their_area
        self._sizes = np.array([field.length / 2, field.width / 2, area.min_x, area.max_y, field.circle_radius])
        steps = np.linspace(-LIGHT_SPAN, LIGHT_SPAN, 512)
        self._light = venue.light(steps, steps[:, None])
        rows, columns = np.ogrid[: lens.height, : lens.width]
        off_centre = (columns - lens.centre_x) ** 2 + (rows - lens.centre_y) ** 2
        self._gain = (200 * (1 - VIGNETTE * off_centre / off_centre.max())[..., None] * venue.cast).astype(np.uint8)
        self._noise = np.rint(NOISE * random.standard_normal((2 * lens.height, lens.width, 3), np.float32)).astype(
            np.int8
        )
        self._paint_carpet(np.empty((1, 1, 3), np.uint8), np.eye(3), np.ones(3))

    def render(self, truth: Truth, player: Player) -> View:
        robot, mount, venue = truth.robots[player], Mount(), self._venue
        pitch, roll, yaw = self._askew + self._random.normal(0.0, ROCKING, 3) * (1, 1, 0)
        rotation = dataclasses.replace(mount, pitch=mount.pitch + pitch, roll=roll, yaw=robot.heading + yaw).rotation
        foot = complex(*robot.position) + complex(mount.forward, mount.left) * np.exp(1j * robot.heading)
        eye = np.array([foot.real, foot.imag, mount.height])
        easel = _Easel(self._lens, self._matrix @ rotation.T, eye)
        self._paint_carpet(easel.picture, rotation @ np.linalg.inv(self._matrix), eye)

        x, y = truth.ball.position
        ball = Sphere(np.array([x, y, BALL_RADIUS + truth.ball.height]), BALL_RADIUS, venue.ball * venue.light(x, y))
        shadow = post(complex(x, y), (0.018, 0.018), (0.0, 0.0), 0.55 * venue.carpet * venue.light(x, y))
        for thing in (*venue.beyond, *venue.walls, *venue.tapes, shadow):
            easel.paint(thing)
        groups: list[list[Solid | Sphere]] = [[solid] for solid in venue.goals]
        groups.append([ball])
        for (_, id), other in (each for each in truth.robots.items() if each[0] != player):
            place = complex(*other.position)
            hull, stickers = venue.robot(id, place, other.heading)
            groups.append([hull, *(solid for way, solid in stickers if ((foot - place) / way).real > 0.12)])
        for group in sorted(groups, key=lambda group: -_distance(group[0], eye)):
            for thing in group:
                easel.paint(thing, is_ball=thing is ball)
        return View(self._develop(easel.picture, robot.spin), easel.ball_shown)

    def _paint_carpet(self, picture: Array, rays: Array, eye: Array) -> None:
        venue = self._venue
        colors = np.array([venue.carpet, venue.white, venue.hall])
        paint_carpet(picture, rays, eye, self._sizes, colors, self._light, venue.pile)

    def _develop(self, picture: Array, spin: float) -> Array:
        """Blur, uneven light, noise, and colour at half the resolution, as cameras deliver it."""
        sharp = cv2.getGaussianKernel(5, DEFOCUS).ravel()
        smear = 1 + 2 * round(abs(spin) * EXPOSURE * self._lens.focal_x / 2)
        picture = cv2.sepFilter2D(picture, -1, np.convolve(sharp, np.ones(smear) / smear), sharp)
        picture = cv2.multiply(picture, self._gain, scale=1 / 200)
        start = self._random.integers(len(picture))
        picture = cv2.add(picture, self._noise[start : start + len(picture)], dtype=cv2.CV_8U)
        return cv2.cvtColor(cv2.cvtColor(picture, cv2.COLOR_BGR2YUV_I420), cv2.COLOR_YUV2BGR_I420)


def _distance(thing: Solid | Sphere, eye: Array) -> float:
    middle = thing.centre if isinstance(thing, Sphere) else thing.corners.mean(axis=0)
    return float(np.hypot(*(middle - eye)[:2]))


class _Easel:
    """What is painted later hides what was painted before."""

    def __init__(self, lens: Lens, projection: Array, eye: Array) -> None:
        self.picture = np.empty((lens.height, lens.width, 3), np.uint8)
        self._projection, self._eye, self._focal = projection, eye, lens.focal_x
        self._ball: tuple[tuple[slice, slice], Array, Array, float] | None = None

    @property
    def ball_shown(self) -> float:
        if self._ball is None:
            return 0.0
        window, cover, painted, whole = self._ball
        return min(1.0, float(cover[(self.picture[window] == painted).all(axis=2)].sum()) / whole)

    def paint(self, thing: Solid | Sphere, is_ball: bool = False) -> None:
        if isinstance(thing, Sphere):
            self._paint_sphere(thing, is_ball)
            return
        points = (thing.corners - self._eye) @ self._projection.T
        ahead = points[:, 2] > NEAREST
        if not ahead.any():
            return
        if not ahead.all():
            front, back = points[ahead, None], points[None, ~ahead]
            cuts = front + (back - front) * (front[..., 2:] - NEAREST) / (front[..., 2:] - back[..., 2:])
            points = np.concatenate([points[ahead], cuts.reshape(-1, 3)])
        pixels = points[:, :2] / points[:, 2:]
        if pixels[:, 0].max() > 0 and pixels[:, 0].min() < self.picture.shape[1]:
            outline = cv2.convexHull(np.rint(pixels * 2**SUBPIXEL).astype(np.int32))
            cv2.fillConvexPoly(self.picture, outline, thing.color.tolist(), cv2.LINE_AA, SUBPIXEL)

    def _paint_sphere(self, sphere: Sphere, is_ball: bool) -> None:
        """Lit from above, with a highlight."""
        centre = sphere.centre - self._eye
        x, y, depth = self._projection @ centre
        if depth < sphere.radius + NEAREST:
            return
        reach, (height, width) = 1.6 * self._focal * sphere.radius / depth + 2, self.picture.shape[:2]
        left, right = np.clip([x / depth - reach, x / depth + reach], 0, width).astype(int)
        top, bottom = np.clip([y / depth - reach, y / depth + reach], 0, height).astype(int)
        if left == right or top == bottom:
            return
        rows, columns = np.mgrid[top:bottom, left:right]
        rays = np.stack([columns, rows, np.ones_like(rows)], axis=-1) @ np.linalg.inv(self._projection).T
        rays /= np.linalg.norm(rays, axis=-1, keepdims=True)
        along = rays @ centre
        miss = np.sqrt(np.maximum(centre @ centre - along**2, 0.0))
        cover = np.clip(0.5 + (sphere.radius - miss) * self._focal / depth, 0.0, 1.0)
        inward = np.sqrt(np.maximum(sphere.radius**2 - miss**2, 0.0))
        up = (rays[..., 2] * (along - inward) - centre[2]) / sphere.radius
        gleam = 110 * np.exp(-(((up - 0.7) / 0.2) ** 2) - ((inward / sphere.radius - 0.75) / 0.15) ** 2)
        color = np.minimum(sphere.color * (0.85 + 0.3 * up[..., None]) + gleam[..., None], 255.0)
        window = np.s_[top:bottom, left:right]
        self.picture[window] = self.picture[window] + (color - self.picture[window]) * cover[..., None]
        if is_ball:
            whole = np.pi * (self._focal * sphere.radius / depth) ** 2 * np.linalg.norm(centre) / depth
            self._ball = window, cover, self.picture[window].copy(), float(whole)
