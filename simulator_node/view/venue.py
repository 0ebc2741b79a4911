"""A randomly generated hall: its colours, its light, and the orange things in it that are not the ball.

Lengths are in metres, and colours are BGR in full white light. A name that ends in _RANGE is sampled uniformly.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from soccer_core.field import GOAL_HEIGHT, GOAL_WALL, ROBOT_HEIGHT, ROBOT_RADIUS, WALL_HEIGHT, Field

Array = NDArray[Any]

CARPETS = np.array([(85, 125, 15), (55, 105, 88), (75, 165, 60), (50, 85, 35)])  # teal, olive, bright, dark
CARPET_MIXING = 0.3  # the Dirichlet concentration of their blend; below 1, one of them usually dominates
TEXTURE_SIZE, TEXTURE_NOISE = 64, 0.04  # texels along each side, a power of two; and their relative brightness
ORANGES = np.array([(15, 70, 245), (35, 135, 250)])  # from nearly red to nearly amber
PINK = np.array([150.0, 50.0, 240.0])
WHITE_RANGE, HALL_GREY_RANGE, WALL_GREY_RANGE = (205, 245), (60, 170), (20, 70)
HALL_TINT_RANGE, EXPOSURE_RANGE, WHITE_BALANCE_RANGE = (0.9, 1.1), (0.8, 1.15), (0.92, 1.08)  # gains

MEAN_LIGHT, LIGHT_AMPLITUDE = 0.85, 0.125  # the light is its mean plus two plane waves of this amplitude
WAVE_NUMBER_RANGE = (0.5, 1.5)  # rad/m
WAVE_PHASE = 9  # rad for each rad/m, so that the waves differ in phase too

END_WALL_OUTSIDE, SIDE_WALL_OUTSIDE = 1.003, 1.005  # a wall's outer face, in multiples of its inner face's coordinate
GOAL_SIDE_BRIGHTNESS = 0.9  # relative to its back

HULL_GREYS = 22.0 + 3 * np.arange(8)  # a robot's id chooses among these, and among the stickers' radii and heights
STICKER_RADII, STICKER_HEIGHTS = 0.012 + 0.003 * np.arange(4), 0.06 + 0.015 * np.arange(5)
FIRST_STICKER_ANGLE, STICKER_SPACING = 1.0, 2.1  # rad round the hull

BYSTANDERS, BYSTANDER_GAP_RANGE = 30, (0.4, 2.0)  # how many things stand beyond the walls, and how far beyond
BYSTANDER_KINDS = ("cone", "basketball", "bin", "legs", "legs")  # equally likely
CONE_RADII, CONE_HEIGHT = (0.1, 0.02), 0.3
BASKETBALL_RADIUS = 0.12
BIN_RADII, BIN_HEIGHT_RANGE, BIN_BRIGHTNESS = (0.25, 0.25), (0.15, 0.6), 0.85
LEGS_RADII, LEGS_HEIGHT, LEGS_COLOR_RANGE = (0.12, 0.15), 1.0, (0, 220)
TAPES, TAPE_LENGTH_RANGE, TAPE_WIDTH_RANGE = 6, (0.04, 0.2), (0.02, 0.05)

CIRCLE_CORNERS = 14  # of the polygon that stands for a circle
_CIRCLE = np.exp(1j * np.linspace(0, math.tau, CIRCLE_CORNERS, endpoint=False))


class Solid(NamedTuple):
    """Describes the convex hull of some corners, in one colour."""

    corners: Array
    color: Array


class Sphere(NamedTuple):
    """Describes a sphere, which is shaded when it is drawn."""

    centre: Array
    radius: float
    color: Array


def box(x: tuple[float, float], y: tuple[float, float], z: tuple[float, float], color: Array) -> Solid:
    """Returns the box between two coordinates on each axis."""
    return Solid(np.array([(a, b, c) for a in x for b in y for c in z]), color)


def cylinder(position: complex, radii: tuple[float, float], height: float, color: Array) -> Solid:
    """Returns a cylinder that stands on the floor, or a cone if its bottom and top radii differ."""
    rings = [(position + radius * _CIRCLE, z) for radius, z in zip(radii, (0.0, height), strict=True)]
    return Solid(np.concatenate([np.column_stack([r.real, r.imag, np.full(len(r), z)]) for r, z in rings]), color)


class Venue:
    """Holds the colours and the fixed objects of one hall."""

    def __init__(self, field: Field, random: np.random.Generator) -> None:
        self._random = random
        self.carpet = random.dirichlet([CARPET_MIXING] * len(CARPETS)) @ CARPETS
        self.ball = self._orange()
        self.white = np.full(3, random.uniform(*WHITE_RANGE))
        self.hall = random.uniform(*HALL_GREY_RANGE) * random.uniform(*HALL_TINT_RANGE, 3)
        self.color_cast = random.uniform(*EXPOSURE_RANGE) * random.uniform(*WHITE_BALANCE_RANGE, 3)
        self.texture = random.normal(1.0, TEXTURE_NOISE, (TEXTURE_SIZE, TEXTURE_SIZE))
        self._waves = random.uniform(*WAVE_NUMBER_RANGE, 2) * np.exp(1j * random.uniform(0, math.tau, 2))
        self._sticker_colors = [self._orange(), PINK, self.white]
        self.walls = self._walls(field)
        self.goals = [solid for end in (-1, 1) for solid in self._goal(field, end)]
        self.bystanders = [self._bystander(field) for _ in range(BYSTANDERS)]
        self.tapes = [self._tape(field) for _ in range(TAPES)]

    def light(self, x: Any, y: Any) -> Any:
        """Returns the brightness at a point, or at an array of points: pools of light and shade, from 0.6 to 1.1."""
        phases = (wave.real * x + wave.imag * y + WAVE_PHASE * abs(wave) for wave in self._waves)
        return MEAN_LIGHT + sum(LIGHT_AMPLITUDE * np.sin(phase) for phase in phases)

    def robot(self, id: int, position: complex, heading: float) -> tuple[Solid, list[tuple[complex, Solid]]]:
        """Returns a robot's hull, and its round stickers of about the ball's size, each with the way that it faces."""
        grey = HULL_GREYS[id % len(HULL_GREYS)]
        hull = cylinder(position, (ROBOT_RADIUS, ROBOT_RADIUS), ROBOT_HEIGHT, np.full(3, grey))
        stickers = []
        for index, color in enumerate(self._sticker_colors):
            facing = np.exp(1j * (heading + FIRST_STICKER_ANGLE + STICKER_SPACING * index))
            radius = STICKER_RADII[(id + index) % len(STICKER_RADII)]
            height = STICKER_HEIGHTS[(id + 2 * index) % len(STICKER_HEIGHTS)]
            rim = position + facing * (ROBOT_RADIUS + 1j * radius * _CIRCLE.real)
            corners = np.column_stack([rim.real, rim.imag, height + radius * _CIRCLE.imag])
            stickers.append((facing, Solid(corners, color)))
        return hull, stickers

    def _orange(self) -> Array:
        """Returns a random blend of the ORANGES."""
        return self._random.dirichlet(np.ones(len(ORANGES))) @ ORANGES

    def _walls(self, field: Field) -> list[Solid]:
        x, y, z = field.walls.max_x, field.walls.max_y, (0.0, WALL_HEIGHT)
        color = np.full(3, self._random.uniform(*WALL_GREY_RANGE))
        ends = [box((end, END_WALL_OUTSIDE * end), (-y, y), z, color) for end in (-x, x)]
        return ends + [box((-x, x), (side, SIDE_WALL_OUTSIDE * side), z, color) for side in (-y, y)]

    def _goal(self, field: Field, end: int) -> list[Solid]:
        """Returns the three walls of the goal at the field's −x or +x end, for an `end` of −1 or 1."""
        line, half, z = field.length / 2, field.goal_width / 2, (0.0, GOAL_HEIGHT)
        back, white = line + field.goal_depth, self.white * self.light(end * line, 0.0)
        sides = [(side * half, side * (half + GOAL_WALL)) for side in (-1, 1)]
        rear = box((end * back, end * (back + GOAL_WALL)), (-half, half), z, white)
        return [rear, *(box((end * line, end * field.walls.max_x), y, z, GOAL_SIDE_BRIGHTNESS * white) for y in sides)]

    def _bystander(self, field: Field) -> Solid | Sphere:
        """Returns a thing beyond the walls: an orange cone, a basketball, a white bin, or legs in any colour."""
        random, direction = self._random, np.exp(1j * self._random.uniform(0, math.tau))
        to_wall = 1 / max(abs(direction.real) / field.walls.max_x, abs(direction.imag) / field.walls.max_y)
        position = direction * (random.uniform(*BYSTANDER_GAP_RANGE) + to_wall)
        match BYSTANDER_KINDS[random.integers(len(BYSTANDER_KINDS))]:
            case "cone":
                return cylinder(position, CONE_RADII, CONE_HEIGHT, self._orange())
            case "basketball":
                centre = np.array([position.real, position.imag, BASKETBALL_RADIUS])
                return Sphere(centre, BASKETBALL_RADIUS, self._orange())
            case "bin":
                return cylinder(position, BIN_RADII, random.uniform(*BIN_HEIGHT_RANGE), BIN_BRIGHTNESS * self.white)
        return cylinder(position, LEGS_RADII, LEGS_HEIGHT, random.uniform(*LEGS_COLOR_RANGE, 3))

    def _tape(self, field: Field) -> Solid:
        """Returns a scrap of orange tape on the carpet."""
        random = self._random
        x, y = random.uniform(field.lines[:2], field.lines[2:])
        length, width = random.uniform(*TAPE_LENGTH_RANGE), random.uniform(*TAPE_WIDTH_RANGE)
        rectangle = np.array([0, length, length + width * 1j, width * 1j])
        corners = complex(x, y) + np.exp(1j * random.uniform(0, math.pi)) * rectangle
        return Solid(np.column_stack([corners.real, corners.imag, np.zeros(4)]), self._orange() * self.light(x, y))
