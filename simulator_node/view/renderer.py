"""Renders one robot's view, with the faults of a cheap camera on a moving robot."""

import dataclasses
from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from simulator_node.truth import Player, Truth
from simulator_node.view.carpet import LIGHT_MAP_REACH, paint_carpet
from simulator_node.view.painter import Painter
from simulator_node.view.venue import Array, Solid, Sphere, Venue, cylinder
from soccer_core.field import BALL_RADIUS, Field
from soccer_core.optics import PI_V2_FULL_SENSOR, Lens, Mount

MOUNT_ERROR, FOCAL_ERROR = 0.002, 0.005  # what calibration leaves, in rad and as a fraction; sampled once
ROCKING = 0.003  # rad of pitch and roll, sampled for each frame
EXPOSURE = 0.005  # s
DEFOCUS, DEFOCUS_KERNEL_SIZE = 0.8, 5  # pixels
NOISE = 4.0  # grey levels
VIGNETTE = 0.25  # the fraction of light lost in the corners
UNIT_GAIN = 200  # each pixel's gain is stored in a byte, in which this stands for 1
LIGHT_MAP_SIZE = 512  # cells along each side
SHADOW_RADIUS, SHADOW_BRIGHTNESS = 0.018, 0.55  # of the ball's shadow, in m and relative to the carpet
STICKER_CLEARANCE = 0.12  # m; a sticker shows if the camera is this far from the robot's centre, on the sticker's side


class RenderedFrame(NamedTuple):
    """Holds a rendered image, and how much of the ball it shows."""

    image: Array  # BGR
    ball_visible: float  # the fraction of the ball's disc that is in the image and not hidden


class Renderer:
    """Renders views through `lens` on the default mount. `seed` chooses the venue and the camera's errors."""

    def __init__(self, field: Field, seed: int = 0, lens: Lens = PI_V2_FULL_SENSOR) -> None:
        self.lens = lens  # as calibrated, so without FOCAL_ERROR; its distortion is not rendered
        self._random = random = np.random.default_rng(seed)
        self._venue = venue = Venue(field, random)
        self._matrix = lens.matrix
        self._matrix[[0, 1], [0, 1]] *= random.normal(1.0, FOCAL_ERROR)
        self._mount_error = random.normal(0.0, MOUNT_ERROR, 3)
        area = field.their_area
        self._sizes = np.array([field.length / 2, field.width / 2, area.min_x, area.max_y, field.circle_radius])
        steps = np.linspace(-LIGHT_MAP_REACH, LIGHT_MAP_REACH, LIGHT_MAP_SIZE)
        self._light_map = venue.light(steps, steps[:, None])
        rows, columns = np.ogrid[: lens.height, : lens.width]
        off_centre = (columns - lens.centre_x) ** 2 + (rows - lens.centre_y) ** 2
        vignette = 1 - VIGNETTE * off_centre / off_centre.max()
        self._gain = (UNIT_GAIN * vignette[..., None] * venue.color_cast).astype(np.uint8)
        noise = NOISE * random.standard_normal((2 * lens.height, lens.width, 3), np.float32)
        self._noise = np.rint(noise).astype(np.int8)  # each frame takes a slice, which is quicker than sampling anew
        self._paint_carpet(np.empty((1, 1, 3), np.uint8), np.eye(3), np.ones(3))  # compiles the kernel

    def render(self, truth: Truth, player: Player) -> RenderedFrame:
        """Returns what the camera of the robot `player` sees."""
        robot, mount, venue = truth.robots[player], Mount(), self._venue
        pitch, roll, yaw = self._mount_error + self._random.normal(0.0, ROCKING, 3) * (1, 1, 0)
        rotation = dataclasses.replace(mount, pitch=mount.pitch + pitch, roll=roll, yaw=robot.heading + yaw).rotation
        origin = complex(*robot.position) + complex(mount.forward, mount.left) * np.exp(1j * robot.heading)
        camera = np.array([origin.real, origin.imag, mount.height])
        others = []
        for (_, id), other in (each for each in truth.robots.items() if each[0] != player):
            position = complex(*other.position)
            hull, stickers = venue.robot(id, position, other.heading)
            shown = (solid for facing, solid in stickers if ((origin - position) / facing).real > STICKER_CLEARANCE)
            others.append([hull, *shown])
        ball = np.array([*truth.ball.position, BALL_RADIUS + truth.ball.height])
        frame = self.paint(camera, rotation, ball, others)
        return frame._replace(image=self.degrade(frame.image, robot.spin))

    def paint(self, camera: Array, rotation: Array, ball_centre: Array, robots: list[list[Solid]]) -> RenderedFrame:
        """Returns the flawless view from any position. `rotation` is as a `Mount`'s, but to the field's axes.

        Each robot is a list of solids, which are drawn in that order.
        """
        venue, (x, y, _) = self._venue, ball_centre
        painter = Painter(self.lens, self._matrix @ rotation.T, camera)
        self._paint_carpet(painter.image, rotation @ np.linalg.inv(self._matrix), camera)
        light = venue.light(x, y)
        ball = Sphere(ball_centre, BALL_RADIUS, venue.ball * light)
        shadow = cylinder(complex(x, y), (SHADOW_RADIUS, SHADOW_RADIUS), 0.0, SHADOW_BRIGHTNESS * venue.carpet * light)
        for thing in (*venue.bystanders, *venue.walls, *venue.tapes, shadow):
            painter.paint(thing)
        groups: list[Sequence[Solid | Sphere]] = [*([solid] for solid in venue.goals), [ball], *robots]
        for group in sorted(groups, key=lambda group: -_distance(group[0], camera)):
            for thing in group:
                painter.paint(thing, is_ball=thing is ball)
        return RenderedFrame(painter.image, painter.ball_visible)

    def _paint_carpet(self, image: Array, rays: Array, camera: Array) -> None:
        venue = self._venue
        colors = np.array([venue.carpet, venue.white, venue.hall])
        paint_carpet(image, rays, camera, self._sizes, colors, self._light_map, venue.texture)

    def degrade(self, image: Array, spin: float) -> Array:
        """Returns the image with defocus, motion blur, vignetting, a colour cast, noise and chroma subsampling."""
        defocus = cv2.getGaussianKernel(DEFOCUS_KERNEL_SIZE, DEFOCUS).ravel()
        blur_length = 1 + 2 * round(abs(spin) * EXPOSURE * self.lens.focal_x / 2)
        image = cv2.sepFilter2D(image, -1, np.convolve(defocus, np.ones(blur_length) / blur_length), defocus)
        image = cv2.multiply(image, self._gain, scale=1 / UNIT_GAIN)
        start = self._random.integers(len(image))
        image = cv2.add(image, self._noise[start : start + len(image)], dtype=cv2.CV_8U)
        return cv2.cvtColor(cv2.cvtColor(image, cv2.COLOR_BGR2YUV_I420), cv2.COLOR_YUV2BGR_I420)


def _distance(thing: Solid | Sphere, camera: Array) -> float:
    """Returns the horizontal distance from the camera to the thing's middle."""
    middle = thing.centre if isinstance(thing, Sphere) else thing.corners.mean(axis=0)
    return float(np.hypot(*(middle - camera)[:2]))
