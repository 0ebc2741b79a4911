"""Finds line segments among points, by the Hough transform (UPennalizers eq. 1).

Each point votes for every line r = x cos θ + y sin θ that passes through it, in bins of r and θ.
"""

import cmath
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from camera_node.projection import Array

ANGLE_BIN = 1.5  # degrees of θ
DISTANCE_BIN = 5.0  # pixels of r
INLIER_DISTANCE = 1.5  # pixels from the fitted line
MAX_GAP = 50.0  # pixels between neighbours on one segment
MIN_INLIERS = 7
MAX_POINTS = 400  # more are thinned out

ANGLES = np.radians(np.arange(0.0, 180.0, ANGLE_BIN))
NORMALS = np.array([np.cos(ANGLES), np.sin(ANGLES)], np.float32)


def hough_segments(points: Array, max_count: int) -> Iterator[tuple[complex, complex]]:
    """Yields the two ends of each segment as x + yj, the one with most votes first. No point is used twice."""
    points = points[:: len(points) // MAX_POINTS + 1]
    if len(points) < MIN_INLIERS:
        return
    bins = np.floor(points.astype(np.float32) @ NORMALS / DISTANCE_BIN).astype(np.intp)
    bins = (bins - bins.min()) * len(ANGLES) + np.arange(len(ANGLES))
    positions = points @ (1, 1j)
    for _ in range(max_count):
        votes = np.bincount(bins.ravel(), minlength=1)
        if votes[peak := votes.argmax()] < MIN_INLIERS - 1:
            return
        inliers = voters = bins[:, peak % len(ANGLES)] == peak
        for within in (2 * INLIER_DISTANCE, INLIER_DISTANCE):  # the bins are coarse, so the line is refitted twice
            if inliers.any():
                centre, direction = _fit_line(positions[inliers])
                local = (positions - centre) / direction
                inliers = _longest_run(abs(local.imag) < within, local.real)
        if np.count_nonzero(inliers) >= MIN_INLIERS:
            centre, direction = _fit_line(positions[inliers])
            along = ((positions[inliers] - centre) / direction).real
            yield centre + direction * along.min(), centre + direction * along.max()
        else:
            inliers = voters
        positions, bins = positions[~inliers], bins[~inliers]


def _fit_line(positions: Array) -> tuple[complex, complex]:
    """Returns the centre and direction of the line through the points, by total least squares.

    Squaring a complex offset doubles its angle, so offsets on opposite sides of the centre add up and do not cancel.
    """
    centre = complex(positions.sum()) / len(positions)
    offsets = positions - centre
    return centre, cmath.rect(1.0, cmath.phase(offsets @ offsets) / 2)


def _longest_run(chosen: Array, along: Array) -> Array:
    """Returns the mask of the largest group of chosen points that has no gap over MAX_GAP along the line."""
    ordered = np.sort(along[chosen])
    breaks = (ordered[1:] - ordered[:-1] > MAX_GAP).nonzero()[0] + 1
    if not len(breaks):
        return chosen
    first, after = max(pairwise([0, *breaks.tolist(), len(ordered)]), key=lambda part: part[1] - part[0])
    return chosen & (along >= ordered[first]) & (along <= ordered[after - 1])
