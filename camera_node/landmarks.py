"""What a robot can tell its place by: lines on the carpet, the foot of the walls, and the goal's posts."""

import cmath
import math
from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np

from camera_node.colors import Label
from camera_node.hough import straight_runs
from camera_node.projection import TILT, Array, Projection

STRIDE = 8  # pixels between scan lines
FLANK = 3  # pixels from a line's edge to where the carpet must be
RIDGE, RIDGE_SHARE = 5.0, 0.05  # a line too thin to be white is this much brighter than the carpet
PIXEL_NOISE = 0.7
DIMMEST_GOAL = 90  # in the shade it is grey, but still brighter than the carpet
MOST_LINES, MOST_WALLS, MOST_POSTS = 4, 2, 4
FARTHEST_LINE, FARTHEST_WALL, FARTHEST_POST = 4.0, 6.0, 12.0
SHORTEST_WALL = 0.3  # a robot's foot is shorter
GREEN, WHITE = Label.GREEN.value, Label.WHITE.value


class Stroke(NamedTuple):
    """A straight piece of a line, or of a wall's foot, in the robot's frame."""

    start: complex
    end: complex
    middle: complex  # as the picture has it, which is nearer than half way
    error: float  # across it, at the middle
    turn_error: float
    is_wall: bool


class Post(NamedTuple):
    """One end of a goal's outline."""

    eye: complex  # from where it was seen
    bearing: float
    distance: float
    error: float  # of the distance
    side: int  # 1 for the left end, -1 for the right


class Landmarks(NamedTuple):
    strokes: tuple[Stroke, ...] = ()
    posts: tuple[Post, ...] = ()


def find_landmarks(ycc: Array, labels: Array, projection: Projection) -> Landmarks:
    edge = _carpet_edge(labels, projection)
    luma = cv2.blur(cv2.extractChannel(ycc, 0), (3, 3))
    columns, rows = _crossings(luma.T[::STRIDE], labels.T[::STRIDE])
    down = np.column_stack([columns * STRIDE, rows])
    rows, columns = _crossings(luma[::STRIDE], labels[::STRIDE])
    marks = np.concatenate([down, np.column_stack([columns, rows * STRIDE])])
    marks = marks[marks[:, 1] > np.interp(marks[:, 0], *edge.T) + FLANK]
    lines = _strokes(marks, projection, is_wall=False)
    walls = _strokes(edge[(edge[:, 1] > FLANK) & (edge[:, 1] < len(labels) - FLANK)], projection, is_wall=True)
    return Landmarks((*lines, *walls), tuple(_posts(luma, labels, edge, projection))[:MOST_POSTS])


def _carpet_edge(labels: Array, projection: Projection) -> Array:
    """The pixel in each scanned column where the carpet begins, or the bottom if it never does."""
    columns, rows = np.arange(0, labels.shape[1], STRIDE), np.arange(len(labels))[:, None]
    green = (labels[:, ::STRIDE] == GREEN) & (rows > projection.horizon[::STRIDE])
    solid = green[:-2] & green[1:-1] & green[2:]
    solid[-1] = True
    return np.column_stack([columns, solid.argmax(axis=0) - 0.5])


def _crossings(luma: Array, labels: Array) -> tuple[Array, Array]:
    """White on green, along each row: the row, and the middle of the white.

    A league line is 1 cm wide, and from 1 m away covers less than a pixel. So a ridge of brightness counts as white.
    """
    luma = luma.astype(np.float32)
    ridge = luma[:, FLANK:-FLANK] > np.maximum(luma[:, : -2 * FLANK], luma[:, 2 * FLANK :]) * (1 + RIDGE_SHARE) + RIDGE
    white = ridge | (labels[:, FLANK:-FLANK] == WHITE)
    white[:, 0] = white[:, -1] = False
    rows, changes = np.divmod(np.flatnonzero(white[:, 1:] != white[:, :-1]), white.shape[1] - 1)
    rows, first, last = rows[::2], changes[::2] + 1 + FLANK, changes[1::2] + FLANK
    flanked = (labels[rows, first - FLANK] == GREEN) & (labels[rows, last + FLANK] == GREEN)
    return rows[flanked], (first + last)[flanked] / 2


def _strokes(pixels: Array, projection: Projection, is_wall: bool) -> Iterator[Stroke]:
    points, height = projection.straightened(pixels), projection.mount.height
    points = points[abs(projection.on_carpet(points)) < (FARTHEST_WALL if is_wall else FARTHEST_LINE)]
    for first, last in straight_runs(points, MOST_WALLS if is_wall else MOST_LINES):
        straight = np.array([first, last, (first + last) / 2])
        start, end, middle = places = projection.on_carpet(np.column_stack([straight.real, straight.imag]))
        if (length := abs(end - start)) < (SHORTEST_WALL if is_wall else 0.03) or length > 2 * FARTHEST_WALL:
            continue
        # A tilt moves a point along its ray by distance² / height, and only the part across the stroke matters.
        across = abs((middle * (end - start).conjugate()).imag) / length
        levers = np.hypot(abs(places), height) * math.hypot(1.0, across / height)
        by_pixels = PIXEL_NOISE / projection.focal * math.hypot(*levers[:2]) / length
        turn_error = math.hypot(0.015, TILT * across / height, by_pixels)
        error = math.hypot(0.03 if is_wall else 0.01, TILT * levers[2])
        start, end, middle = (places + projection.foot).tolist()
        yield Stroke(start, end, middle, error, turn_error, is_wall)


def _posts(luma: Array, labels: Array, edge: Array, projection: Projection) -> Iterator[Post]:
    """The ends of a white band that stands on the carpet. It is read low down, where the walls hide the hall."""
    columns = np.arange(labels.shape[1])
    feet = np.interp(columns, *edge.T)
    rows = np.minimum(0.6 * feet + 0.4 * projection.horizon, len(labels) - 1).astype(int)
    shade, label = luma[rows, columns], labels[rows, columns]
    carpet = np.median(luma[np.minimum(feet + FLANK, len(labels) - 1).astype(int), columns])
    white = (label == WHITE) | ((label == Label.OTHER.value) & (shade > max(DIMMEST_GOAL, 1.2 * carpet)))
    white = cv2.morphologyEx(white.view(np.uint8)[None], cv2.MORPH_CLOSE, np.ones((1, 5), np.uint8))[0]
    for first, after in np.flatnonzero(np.diff(white, prepend=0, append=0)).reshape(-1, 2).tolist():
        for side, end in ((1, first), (-1, after - 1)):
            if after - first < 2 * STRIDE or not 2 * STRIDE <= end < len(columns) - 2 * STRIDE:
                continue
            inner, outer = end + side * STRIDE, end - side * STRIDE
            foot = feet[inner]
            if shade[inner] < 1.5 * shade[outer] or feet[outer] > foot + FLANK:  # a shadow, or a robot in front
                continue
            rays = projection.straightened([(end - side / 2, rows[end]), (inner, foot)])
            direction, place = projection.on_carpet(rays).tolist()
            distance = abs(place)
            if distance < FARTHEST_POST and (after - first) / projection.focal * distance > SHORTEST_WALL:
                error = 0.15 + TILT * distance**2 / projection.mount.height
                yield Post(projection.foot, cmath.phase(direction), distance, error, side)
