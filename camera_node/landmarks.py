"""Detects the landmarks by which a robot localises itself: field lines, the bases of the walls, and goal posts."""

import cmath
import math
from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np

from camera_node.colors import Label
from camera_node.hough import hough_segments
from camera_node.projection import TILT_NOISE, Array, Projection

STRIDE = 8  # pixels between scan lines
MARGIN = 3  # pixels from a line's edge to where the carpet must be
BLUR_SIZE = (3, 3)  # pixels over which the brightness is averaged
RIDGE_HEIGHT, RELATIVE_RIDGE_HEIGHT = 5.0, 0.05  # a line too thin to be white is this much brighter than the carpet

MAX_LINES, MAX_WALLS, MAX_POSTS = 4, 2, 4  # in one frame
MAX_LINE_DISTANCE, MAX_WALL_DISTANCE, MAX_POST_DISTANCE = 4.0, 6.0, 12.0  # m
MIN_LINE_LENGTH, MIN_WALL_LENGTH = 0.03, 0.3  # m; a robot's base is shorter than a wall

# Measurement noise, as standard deviations. What the camera's tilt causes comes on top.
PIXEL_NOISE = 0.7
ANGLE_NOISE = 0.015  # rad
LINE_NOISE, WALL_NOISE, POST_DISTANCE_NOISE = 0.01, 0.03, 0.15  # m

GOAL_SCAN_HEIGHT = 0.052  # m above the carpet's edge, where goals are sought
MIN_GOAL_LUMA = 90  # in the shade a goal is grey, not white
MIN_GOAL_CONTRAST = 1.2  # a grey goal's brightness over the carpet's
MIN_POST_CONTRAST = 1.5  # a goal's brightness over that of what lies beside it
GOAL_GAP = 5  # pixels; a narrower gap in the white is closed

GREEN, WHITE = Label.GREEN.value, Label.WHITE.value


class LineSegment(NamedTuple):
    """Describes a straight piece of a field line, or of a wall's base, in the robot's frame."""

    start: complex
    end: complex
    middle: complex  # of the segment in the image, which on the carpet is nearer than half way
    error: float  # one standard deviation, across the segment at `middle`
    angle_error: float  # one standard deviation of its direction
    is_wall: bool


class GoalPost(NamedTuple):
    """Describes one end of a goal's outline, in the robot's frame."""

    origin: complex  # the camera's position, from which bearing and distance are measured
    bearing: float
    distance: float
    error: float  # one standard deviation of the distance
    side: int  # 1 for the left end, -1 for the right


class Landmarks(NamedTuple):
    """Holds the landmarks of one frame."""

    segments: tuple[LineSegment, ...] = ()
    posts: tuple[GoalPost, ...] = ()


def find_landmarks(ycc: Array, labels: Array, projection: Projection) -> Landmarks:
    """Returns the landmarks in an image. For speed, lines are sought only along every STRIDE-th row and column."""
    edge = _carpet_edge(labels, projection)
    luma = cv2.blur(cv2.extractChannel(ycc, 0), BLUR_SIZE)
    columns, rows = _line_crossings(luma.T[::STRIDE], labels.T[::STRIDE])
    in_columns = np.column_stack([columns * STRIDE, rows])
    rows, columns = _line_crossings(luma[::STRIDE], labels[::STRIDE])
    points = np.concatenate([in_columns, np.column_stack([columns, rows * STRIDE])])
    points = points[points[:, 1] > np.interp(points[:, 0], *edge.T) + MARGIN]
    lines = _segments(points, projection, is_wall=False)
    walls = _segments(edge[(edge[:, 1] > MARGIN) & (edge[:, 1] < len(labels) - MARGIN)], projection, is_wall=True)
    return Landmarks((*lines, *walls), tuple(_posts(luma, labels, edge, projection))[:MAX_POSTS])


def _carpet_edge(labels: Array, projection: Projection) -> Array:
    """Returns for each scanned column the top of its first three green pixels in a row, or the bottom if none are."""
    columns, rows = np.arange(0, labels.shape[1], STRIDE), np.arange(len(labels))[:, None]
    green = (labels[:, ::STRIDE] == GREEN) & (rows > projection.horizon[::STRIDE])
    solid = green[:-2] & green[1:-1] & green[2:]
    solid[-1] = True
    return np.column_stack([columns, solid.argmax(axis=0) - 0.5])


def _line_crossings(luma: Array, labels: Array) -> tuple[Array, Array]:
    """Returns the row and the middle column of each run of white that has green on both sides.

    A league line is 1 cm wide, and from 1 m away covers less than a pixel. So a ridge of brightness counts as white.
    """
    luma = luma.astype(np.float32)
    beside = np.maximum(luma[:, : -2 * MARGIN], luma[:, 2 * MARGIN :])
    ridge = luma[:, MARGIN:-MARGIN] > beside * (1 + RELATIVE_RIDGE_HEIGHT) + RIDGE_HEIGHT
    white = ridge | (labels[:, MARGIN:-MARGIN] == WHITE)
    white[:, 0] = white[:, -1] = False
    rows, changes = np.divmod(np.flatnonzero(white[:, 1:] != white[:, :-1]), white.shape[1] - 1)
    rows, first, last = rows[::2], changes[::2] + 1 + MARGIN, changes[1::2] + MARGIN
    on_green = (labels[rows, first - MARGIN] == GREEN) & (labels[rows, last + MARGIN] == GREEN)
    return rows[on_green], (first + last)[on_green] / 2


def _segments(pixels: Array, projection: Projection, is_wall: bool) -> Iterator[LineSegment]:
    """Yields the straight segments among the pixels, projected onto the carpet, each with its uncertainty."""
    points, height = projection.undistort(pixels), projection.mount.height
    points = points[abs(projection.on_carpet(points)) < (MAX_WALL_DISTANCE if is_wall else MAX_LINE_DISTANCE)]
    for first, last in hough_segments(points, MAX_WALLS if is_wall else MAX_LINES):
        in_image = np.array([first, last, (first + last) / 2])
        start, end, middle = positions = projection.on_carpet(np.column_stack([in_image.real, in_image.imag]))
        length = abs(end - start)
        if length < (MIN_WALL_LENGTH if is_wall else MIN_LINE_LENGTH) or length > 2 * MAX_WALL_DISTANCE:
            continue
        # A tilt moves a point along its ray by distance² / height, and only the part across the segment matters.
        across = abs((middle * (end - start).conjugate()).imag) / length
        metres_per_radian = np.hypot(abs(positions), height) * math.hypot(1.0, across / height)
        by_pixels = PIXEL_NOISE / projection.focal * math.hypot(*metres_per_radian[:2]) / length
        angle_error = math.hypot(ANGLE_NOISE, TILT_NOISE * across / height, by_pixels)
        error = math.hypot(WALL_NOISE if is_wall else LINE_NOISE, TILT_NOISE * metres_per_radian[2])
        start, end, middle = (positions + projection.origin).tolist()
        yield LineSegment(start, end, middle, error, angle_error, is_wall)


def _posts(luma: Array, labels: Array, edge: Array, projection: Projection) -> Iterator[GoalPost]:
    """Yields the ends of each white band that stands on the carpet.

    The band is sought just above the carpet's edge, where the field's walls hide whatever is white in the hall.
    """
    columns = np.arange(labels.shape[1])
    bases = np.interp(columns, *edge.T)
    upward = min(1.0, GOAL_SCAN_HEIGHT / projection.mount.height)  # the horizon is at the height of the lens
    rows = (1 - upward) * bases + upward * projection.horizon
    rows = np.minimum(rows, len(labels) - 1).astype(int)
    brightness, label = luma[rows, columns], labels[rows, columns]
    carpet = np.median(luma[np.minimum(bases + MARGIN, len(labels) - 1).astype(int), columns])
    grey = (label == Label.OTHER.value) & (brightness > max(MIN_GOAL_LUMA, MIN_GOAL_CONTRAST * carpet))
    white = ((label == WHITE) | grey).view(np.uint8)
    white = cv2.morphologyEx(white[None], cv2.MORPH_CLOSE, np.ones((1, GOAL_GAP), np.uint8))[0]
    for first, after in np.flatnonzero(np.diff(white, prepend=0, append=0)).reshape(-1, 2).tolist():
        for side, end in ((1, first), (-1, after - 1)):
            if after - first < 2 * STRIDE or not 2 * STRIDE <= end < len(columns) - 2 * STRIDE:
                continue
            inner, outer = end + side * STRIDE, end - side * STRIDE
            if brightness[inner] < MIN_POST_CONTRAST * brightness[outer] or bases[outer] > bases[inner] + MARGIN:
                continue  # the edge of a shadow, or of a robot in front
            points = projection.undistort([(end - side / 2, rows[end]), (inner, bases[inner])])
            direction, base = projection.on_carpet(points).tolist()
            distance = abs(base)
            if distance < MAX_POST_DISTANCE and (after - first) / projection.focal * distance > MIN_WALL_LENGTH:
                error = POST_DISTANCE_NOISE + TILT_NOISE * distance**2 / projection.mount.height
                yield GoalPost(projection.origin, cmath.phase(direction), distance, error, side)
