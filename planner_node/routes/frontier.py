"""The open list and the tables of a best-first search such as A*."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner_node.routes.grid import OccupancyGrid
from soccer_core.jit import kernel
from soccer_core.plane import Points

# A node is one number: y << SHIFT | x.
SHIFT = 16
MASK = (1 << SHIFT) - 1


class Frontier(NamedTuple):
    """A search's working memory. It is reused and never cleared: each search marks cells with a stamp of its own."""

    stamps: NDArray[np.int64]  # [y, x]: the search's stamp once reached, and one more once expanded
    costs: NDArray[np.float64]
    parents: NDArray[np.int64]
    keys: NDArray[np.float64]  # a binary heap, with `nodes`
    nodes: NDArray[np.int64]
    corners: Points  # room for the answer


class FrontierPool:
    """Hands out a frontier that fits a grid, with a fresh stamp."""

    def __init__(self) -> None:
        self._shape = (0, 0)
        self._stamp = 0

    def fresh(self, grid: OccupancyGrid) -> tuple[Frontier, int]:
        """Returns the frontier, and a stamp that is greater than any in it."""
        if (shape := (len(grid.rows), len(grid.columns))) != self._shape:
            cells = shape[0] * shape[1]
            # Each of a cell's eight neighbours can queue it. Pages that stay untouched cost nothing.
            tables = np.zeros(shape, np.int64), np.empty(shape), np.empty(shape, np.int64)
            heap = np.empty(8 * cells), np.empty(8 * cells, np.int64)
            self._shape, self._frontier = shape, Frontier(*tables, *heap, np.empty(cells, complex))
        self._stamp += 2
        return self._frontier, self._stamp


@kernel
def push(keys: NDArray[np.float64], nodes: NDArray[np.int64], size: int, key: float, node: int) -> int:
    """Adds a node to a binary heap, and returns the heap's new size."""
    at = size
    while at > 0 and keys[(at - 1) >> 1] > key:
        above = (at - 1) >> 1
        keys[at], nodes[at], at = keys[above], nodes[above], above
    keys[at], nodes[at] = key, node
    return size + 1


@kernel
def pop(keys: NDArray[np.float64], nodes: NDArray[np.int64], size: int) -> int:
    """Takes the node with the least key from a heap, which is then one smaller."""
    least, last, at = nodes[0], size - 1, 0
    while 2 * at + 1 < last:
        below = 2 * at + 1 + (keys[2 * at + 2] < keys[2 * at + 1])
        if keys[below] >= keys[last]:
            break
        keys[at], nodes[at], at = keys[below], nodes[below], below
    keys[at], nodes[at] = keys[last], nodes[last]
    return least


@kernel
def retrace(parents: NDArray[np.int64], corners: Points, x: int, y: int) -> int:
    """Writes the way from a cell back to the start, which is its own parent. Returns the number of corners."""
    count = 0
    while True:
        corners[count] = complex(x, y)
        count += 1
        parent = parents[y, x]
        if parent == y << SHIFT | x:
            return count
        x, y = parent & MASK, parent >> SHIFT
