"""An occupancy grid with one bit for each cell, kept by rows and by columns, so that either is read 64 cells at a time.

Routers work in cell units: the centre of the cell in column x and row y is x + iy.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner_node.zones import Zones, clearance
from soccer_core.jit import kernel
from soccer_core.plane import Points

Words = NDArray[np.uint64]

ONE = np.uint64(1)
ALL = ~np.uint64(0)
GRAZE = 1e-6  # cells. A segment that passes this near to a cell touches it
BISECTIONS = 6  # in pulling a corner taut


class OccupancyGrid(NamedTuple):
    """A set bit is a blocked cell. The outermost cells are always blocked, so that no search can leave."""

    rows: Words  # [y, x // 64]
    columns: Words  # [x, y // 64]

    def copy_from(self, other: "OccupancyGrid") -> None:
        """Overwrites every cell with that of another grid of the same size."""
        self.rows[:], self.columns[:] = other


def new_grid(blocked: NDArray[np.bool_]) -> OccupancyGrid:
    """Returns the grid for an array indexed [y, x]. The border that is added moves each cell up by 1 + 1j."""

    def words(cells: NDArray[np.bool_]) -> Words:
        padded = np.pad(cells, ((1, 1), (1, 1 + -(cells.shape[1] + 2) % 64)), constant_values=True)
        return np.ascontiguousarray(np.packbits(padded, axis=1, bitorder="little")).view("<u8")

    return OccupancyGrid(words(blocked), words(blocked.T))


@kernel
def is_blocked(rows: Words, x: int, y: int) -> bool:
    """Returns whether the cell in column x and row y is blocked."""
    return bool((rows[y, x >> 6] >> np.uint64(x & 63)) & ONE)


@kernel
def draw_zones(grid: OccupancyGrid, zones: Zones, origin: complex, cell: float, margin: float) -> None:
    """Blocks each cell whose centre is within `margin` of a zone. `origin` is the centre of cell 0 in metres."""
    rows, columns = grid
    for n in range(len(zones)):
        zone = zones[n]
        reach = abs(zone.half.real * zone.axis.imag) + abs(zone.half.imag * zone.axis.real) + zone.radius + margin
        middle = zone.center.imag - origin.imag
        for y in range(max(0, int((middle - reach) / cell)), min(len(rows), int((middle + reach) / cell) + 1)):
            x = 0
            while x < len(columns):
                gap = (clearance(zone, origin + complex(x, y) * cell)[0] - margin) / cell
                run = max(1, int(abs(gap)))  # this many cells are all outside, or all inside
                if gap < 0:
                    for inside in range(x, min(x + run, len(columns))):
                        rows[y, inside >> 6] |= ONE << np.uint64(inside & 63)
                        columns[inside, y >> 6] |= ONE << np.uint64(y & 63)
                x += run


@kernel
def draw_discs(rows: Words, columns: Words, centers: Points, radius: float) -> None:
    """Blocks a disc round each centre, in a grid's rows and columns. All sizes are in cells."""
    for n in range(len(centers)):
        _draw_disc(rows, len(columns), centers[n].real, centers[n].imag, radius)
        _draw_disc(columns, len(rows), centers[n].imag, centers[n].real, radius)


@kernel
def _draw_disc(lines: Words, length: int, along: float, across: float, radius: float) -> None:
    """Blocks a disc in the rows, or in the columns."""
    for line in range(max(0, math.ceil(across - radius)), min(len(lines) - 1, math.floor(across + radius)) + 1):
        half = math.sqrt(max(0.0, radius * radius - (line - across) ** 2))
        first, last = max(0, math.ceil(along - half)), min(length - 1, math.floor(along + half))
        for word in range(first >> 6, (last >> 6) + 1):
            lines[line, word] |= _span(word, first, last)


@kernel
def _span(word: int, first: int, last: int) -> np.uint64:
    """Returns the bits of one word that lie from cell `first` to cell `last`."""
    return (ALL << np.uint64(max(0, first - 64 * word))) & (ALL >> np.uint64(max(0, 64 * word + 63 - last)))


@kernel
def in_sight(grid: OccupancyGrid, a: complex, b: complex) -> bool:
    """Returns whether a segment inside the grid touches no blocked cell, not even at a corner."""
    if abs(b.real - a.real) >= abs(b.imag - a.imag):
        return _is_clear(grid.rows, a.real, a.imag, b.real, b.imag)
    return _is_clear(grid.columns, a.imag, a.real, b.imag, b.real)


@kernel
def _is_clear(lines: Words, x0: float, y0: float, x1: float, y1: float) -> bool:
    """Returns whether a shallow segment is clear, by testing one run of cells on each line that it crosses."""
    if y0 > y1:
        x0, y0, x1, y1 = x1, y1, x0, y0
    slope = (x1 - x0) / (y1 - y0) if y1 > y0 else 0.0
    enters = x0
    for line in range(int(y0 + 0.5), int(y1 + 0.5) + 1):
        leaves = x0 + slope * (line + 0.5 - y0) if line + 0.5 < y1 else x1
        first, last = int(min(enters, leaves) + 0.5 - GRAZE), int(max(enters, leaves) + 0.5 + GRAZE)
        for word in range(first >> 6, (last >> 6) + 1):
            if lines[line, word] & _span(word, first, last):
                return False
        enters = leaves
    return True


@kernel
def nearest_free(grid: OccupancyGrid, point: complex) -> complex:
    """Returns the nearest free cell, searching ring by ring as Triton does, or NaN if every cell is blocked."""
    width, height = len(grid.columns), len(grid.rows)
    x, y = int(min(max(point.real + 0.5, 1), width - 2)), int(min(max(point.imag + 0.5, 1), height - 2))
    best, least = complex(math.nan, math.nan), math.inf
    for ring in range(max(width, height)):
        if ring * ring > least:
            break
        for dy in range(-ring, ring + 1):
            for dx in range(-ring, ring + 1, 1 if abs(dy) == ring else 2 * ring):
                inside = 0 < x + dx < width and 0 < y + dy < height
                if inside and dx * dx + dy * dy < least and not is_blocked(grid.rows, x + dx, y + dy):
                    best, least = complex(x + dx, y + dy), dx * dx + dy * dy
    return best


@kernel
def straighten(grid: OccupancyGrid, points: Points) -> int:
    """Smooths a route in place: skips to the last corner in sight, then pulls it taut. Returns the corners left."""
    kept = at = 0
    while at < len(points) - 1:
        far = len(points) - 1
        while far > at + 1 and not in_sight(grid, points[kept], points[far]):
            far -= 1
        kept, at = kept + 1, far
        points[kept] = points[far]
    for i in range(1, kept):
        points[i] = _drawn_in(grid, points[i], points[i - 1], points[i + 1])
        points[i] = _drawn_in(grid, points[i], points[i + 1], points[i - 1])
    return min(kept + 1, len(points))


@kernel
def _drawn_in(grid: OccupancyGrid, corner: complex, toward: complex, other: complex) -> complex:
    """Returns a corner, slid along one of its legs as far as the other neighbour stays in sight."""
    share, change = 0.0, 0.5
    for _ in range(BISECTIONS):
        if in_sight(grid, corner + (toward - corner) * (share + change), other):
            share += change
        change /= 2
    return corner + (toward - corner) * share
