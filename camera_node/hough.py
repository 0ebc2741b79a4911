"""Straight runs among points, by the Hough transform (UPennalizers eq. 1)."""

import cmath
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from camera_node.projection import Array

ANGLES = np.radians(np.arange(0.0, 180.0, 1.5))
NORMALS = np.array([np.cos(ANGLES), np.sin(ANGLES)], np.float32)
CELL = 5.0  # pixels of r
NEAR = 1.5  # pixels from the fitted line
LONGEST_GAP = 50.0
FEWEST = 7
MOST_POINTS = 400


def straight_runs(points: Array, most: int) -> Iterator[tuple[complex, complex]]:
    """The two ends of each, strongest first, as x + yj. A point serves only one."""
    points = points[:: len(points) // MOST_POINTS + 1]
    if len(points) < FEWEST:
        return
    cells = np.floor(points.astype(np.float32) @ NORMALS / CELL).astype(np.intp)
    cells = (cells - cells.min()) * len(ANGLES) + np.arange(len(ANGLES))
    places = points @ (1, 1j)
    for _ in range(most):
        votes = np.bincount(cells.ravel(), minlength=1)
        if votes[peak := votes.argmax()] < FEWEST - 1:
            return
        run = voters = cells[:, peak % len(ANGLES)] == peak
        for within in (2 * NEAR, NEAR):  # the cells are coarse, so the line is fitted to its voters
            if run.any():
                centre, along = _fit(places[run])
                local = (places - centre) / along
                run = _unbroken(abs(local.imag) < within, local.real)
        if np.count_nonzero(run) >= FEWEST:
            centre, along = _fit(places[run])
            reach = ((places[run] - centre) / along).real
            yield centre + along * reach.min(), centre + along * reach.max()
        else:
            run = voters
        places, cells = places[~run], cells[~run]


def _fit(places: Array) -> tuple[complex, complex]:
    """Centre and direction, by total least squares: squaring doubles each angle, so that opposite ways add up."""
    centre = complex(places.sum()) / len(places)
    off = places - centre
    return centre, cmath.rect(1.0, cmath.phase(off @ off) / 2)


def _unbroken(chosen: Array, along: Array) -> Array:
    """The largest part of the chosen with no long gap in it."""
    row = np.sort(along[chosen])
    breaks = (row[1:] - row[:-1] > LONGEST_GAP).nonzero()[0] + 1
    if not len(breaks):
        return chosen
    first, after = max(pairwise([0, *breaks.tolist(), len(row)]), key=lambda part: part[1] - part[0])
    return chosen & (along >= row[first]) & (along <= row[after - 1])
