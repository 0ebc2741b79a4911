"""Straight runs among points, by the Hough transform (UPennalizers eq. 1)."""

from collections.abc import Iterator

import numpy as np

from camera_node.projection import Array

ANGLES = np.radians(np.arange(0.0, 180.0, 1.5))
NORMALS = np.array([np.cos(ANGLES), np.sin(ANGLES)], np.float32)
CELL = 5.0  # pixels of r
NEAR = 1.5  # pixels from the fitted line
LONGEST_GAP = 50.0
FEWEST = 7
MOST_POINTS = 400


def straight_runs(points: Array, most: int) -> Iterator[tuple[Array, Array]]:
    """The two ends of each, strongest first. A point serves only one."""
    points = points[:: len(points) // MOST_POINTS + 1]
    if len(points) < FEWEST:
        return
    cells = np.floor(points.astype(np.float32) @ NORMALS / CELL).astype(np.intp)
    cells = (cells - cells.min()) * len(ANGLES) + np.arange(len(ANGLES))
    for _ in range(most):
        if len(points) < FEWEST:
            return
        peak = np.bincount(cells.ravel()).argmax()
        run = voters = np.flatnonzero(cells[:, peak % len(ANGLES)] == peak)
        for within in (2 * NEAR, NEAR):  # the cells are coarse, so the line is fitted to its voters
            if len(run) >= 2:
                centre, along = _fit(points[run])
                run = np.flatnonzero(abs((points - centre) @ (-along[1], along[0])) < within)
                run = _unbroken(run, points[run] @ along)
        if len(run) >= FEWEST:
            centre, along = _fit(points[run])
            reach = (points[run] - centre) @ along
            yield centre + along * reach.min(), centre + along * reach.max()
        spent = run if len(run) >= FEWEST else voters
        points, cells = np.delete(points, spent, axis=0), np.delete(cells, spent, axis=0)


def _fit(points: Array) -> tuple[Array, Array]:
    centre = points.mean(axis=0)
    (xx, xy), (_, yy) = (points - centre).T @ (points - centre)
    angle = np.arctan2(2 * xy, xx - yy) / 2
    return centre, np.array([np.cos(angle), np.sin(angle)])


def _unbroken(indices: Array, along: Array) -> Array:
    """The largest part with no long gap in it."""
    order = along.argsort()
    return max(np.split(indices[order], np.flatnonzero(np.diff(along[order]) > LONGEST_GAP) + 1), key=len)
