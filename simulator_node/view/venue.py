"""A hall, drawn by lot: its colours, its light, and the orange things in it that are not the ball."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulator_node.walls import GOAL_HEIGHT, WALL_HEIGHT
from soccer_core.field import GOAL_WALL, ROBOT_HEIGHT, ROBOT_RADIUS, Field

Array = NDArray[Any]

CARPETS = np.array([(85, 125, 15), (55, 105, 88), (75, 165, 60), (50, 85, 35)])  # BGR: teal, olive, bright, dark
BALLS = np.array([(15, 70, 245), (35, 135, 250)])  # from nearly red to nearly amber
PINK = np.array([150.0, 50.0, 240.0])

_RING = np.exp(1j * np.linspace(0, math.tau, 14, endpoint=False))


class Solid(NamedTuple):
    """The convex hull of its corners, in one colour."""

    corners: Array
    color: Array


class Sphere(NamedTuple):
    centre: Array
    radius: float
    color: Array


def box(x: tuple[float, float], y: tuple[float, float], z: tuple[float, float], color: Array) -> Solid:
    return Solid(np.array([(a, b, c) for a in x for b in y for c in z]), color)


def post(place: complex, radii: tuple[float, float], z: tuple[float, float], color: Array) -> Solid:
    """A cylinder, or a cone."""
    rings = [(place + radius * _RING, height) for radius, height in zip(radii, z, strict=True)]
    return Solid(np.concatenate([np.column_stack([r.real, r.imag, np.full(len(r), h)]) for r, h in rings]), color)


class Venue:
    """Colours are BGR, in full white light."""

    def __init__(self, field: Field, random: np.random.Generator) -> None:
        self._random = random
        self.carpet = random.dirichlet([0.3] * len(CARPETS)) @ CARPETS
        self.ball = self._orange()
        self.white = np.full(3, random.uniform(205, 245))
        self.hall = random.uniform(60, 170) * random.uniform(0.9, 1.1, 3)
        self.cast = random.uniform(0.8, 1.15) * random.uniform(0.92, 1.08, 3)  # exposure and white balance
        self.pile = random.normal(1.0, 0.04, (64, 64))
        self._waves = random.uniform(0.5, 1.5, 2) * np.exp(1j * random.uniform(0, math.tau, 2))
        self._stickers = [self._orange(), PINK, self.white]
        self.walls = list(self._walls(field))
        self.goals = [solid for end in (-1, 1) for solid in self._goal(field, end)]
        self.beyond = [self._bystander(field) for _ in range(30)]
        self.tapes = [self._tape(field) for _ in range(6)]

    def light(self, x: Any, y: Any) -> Any:
        """Pools of light and shade, from 0.6 to 1.1."""
        return 0.85 + sum(0.125 * np.sin(wave.real * x + wave.imag * y + 9 * abs(wave)) for wave in self._waves)

    def robot(self, id: int, place: complex, heading: float) -> tuple[Solid, list[tuple[complex, Solid]]]:
        """Its hull, and round stickers of about the ball's size, each with the way that it faces."""
        hull = post(place, (ROBOT_RADIUS, ROBOT_RADIUS), (0.0, ROBOT_HEIGHT), np.full(3, 22.0 + 3 * (id % 8)))
        stickers = []
        for index, color in enumerate(self._stickers):
            facing = np.exp(1j * (heading + 1.0 + 2.1 * index))
            radius, height = 0.012 + 0.003 * ((id + index) % 4), 0.06 + 0.015 * ((id + 2 * index) % 5)
            rim = place + facing * (ROBOT_RADIUS + 1j * radius * _RING.real)
            stickers.append((facing, Solid(np.column_stack([rim.real, rim.imag, height + radius * _RING.imag]), color)))
        return hull, stickers

    def _orange(self) -> Array:
        return self._random.dirichlet([1.0, 1.0]) @ BALLS

    def _walls(self, field: Field) -> list[Solid]:
        x, y, z = field.walls.max_x, field.walls.max_y, (0.0, WALL_HEIGHT)
        color = np.full(3, self._random.uniform(20, 70))
        ends = [box((end, 1.003 * end), (-y, y), z, color) for end in (-x, x)]
        return ends + [box((-x, x), (side, 1.005 * side), z, color) for side in (-y, y)]

    def _goal(self, field: Field, end: int) -> list[Solid]:
        line, half, z = field.length / 2, field.goal_width / 2, (0.0, GOAL_HEIGHT)
        back, white = line + field.goal_depth, self.white * self.light(end * line, 0.0)
        sides = [(side * half, side * (half + GOAL_WALL)) for side in (-1, 1)]
        rear = box((end * back, end * (back + GOAL_WALL)), (-half, half), z, white)
        return [rear, *(box((end * line, end * field.walls.max_x), y, z, 0.9 * white) for y in sides)]

    def _bystander(self, field: Field) -> Solid | Sphere:
        """Beyond the walls: a cone, a basketball, a white box, or legs in any colour."""
        random, way = self._random, np.exp(1j * self._random.uniform(0, math.tau))
        place = way * (
            random.uniform(0.4, 2.0) + 1 / max(abs(way.real) / field.walls.max_x, abs(way.imag) / field.walls.max_y)
        )
        match random.integers(5):
            case 0:
                return post(place, (0.1, 0.02), (0.0, 0.3), self._orange())
            case 1:
                return Sphere(np.array([place.real, place.imag, 0.12]), 0.12, self._orange())
            case 2:
                return post(place, (0.25, 0.25), (0.0, random.uniform(0.15, 0.6)), 0.85 * self.white)
        return post(place, (0.12, 0.15), (0.0, 1.0), random.uniform(0, 220, 3))

    def _tape(self, field: Field) -> Solid:
        """A scrap of orange tape on the carpet."""
        random = self._random
        x, y = random.uniform(field.lines[:2], field.lines[2:])
        length, width = random.uniform(0.04, 0.2), random.uniform(0.02, 0.05)
        rim = complex(x, y) + np.exp(1j * random.uniform(0, math.pi)) * np.array(
            [0, length, length + width * 1j, width * 1j]
        )
        return Solid(np.column_stack([rim.real, rim.imag, np.zeros(4)]), self._orange() * self.light(x, y))
