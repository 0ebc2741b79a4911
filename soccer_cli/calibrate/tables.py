"""A table of the ball's places, cut into free runs."""

import numpy as np
from numpy.typing import NDArray

from soccer_cli.calibrate.ball import Array, Run
from soccer_core.settings import BadInput
from soccer_core.text import read_headings, read_table

PLACES = (("position_x", "position_y"), ("x", "y"))
VELOCITIES = (("velocity_x", "velocity_y"), ("vx", "vy"))
TIMES = ("time", "t")
LARGEST_FIELD = 20.0  # a ball that goes further than this is measured in millimetres
STRIDE = 0.12  # over which a speed is taken
AT_REST = 0.06
LEAST_RUN = 0.5  # seconds, and metres per second at its start
TURN = np.cos(np.radians(30))


def read_runs(path: str, period: float | None = None) -> list[Run]:
    """Raises BadInput."""
    runs = free_runs(*read_track(path, period))
    if not runs:
        raise BadInput(f"{path}: the ball never rolls freely for {LEAST_RUN} s, between 0.3 and 12 m/s")
    return runs


def read_track(path: str, period: float | None = None) -> tuple[Array, Array]:
    """Times and places. A row of zeros is a missing one. Raises BadInput."""
    headings = read_headings(path)
    place = next((pair for pair in PLACES if headings.issuperset(pair)), PLACES[-1])
    velocity = next((pair for pair in VELOCITIES if headings.issuperset(pair)), ())
    time = [name for name in TIMES if name in headings][:1]
    table = np.array(read_table(path, [*place, *(time or velocity)]))
    rows = np.flatnonzero(table[:, :2].any(axis=1))
    if len(rows) < 20 or np.abs(table).max() > 1e12:
        raise BadInput(f"{path}: a table needs at least 20 rows with a place, and no number above 1e12")
    places, rest = table[rows, :2], table[rows, 2:]
    if period:
        times = rows * period
    elif time:
        times = rest[:, 0] - rest[0, 0]
    elif velocity:
        times = rows * _period(rows, places, np.linalg.norm(rest, axis=1))
    else:
        raise BadInput(f"{path}: no column of times or velocities; give the time between rows with --period")
    steps = np.diff(times)
    if not (steps > 0).all() or not 0.0005 <= np.median(steps) <= 0.2:
        raise BadInput(f"{path}: times must rise from row to row, by 0.0005 to 0.2 s; are they in seconds?")
    return np.asarray(times, float), places / (1000.0 if np.abs(places).max() > LARGEST_FIELD else 1.0)


def _period(rows: NDArray[np.intp], places: Array, speeds: Array) -> float:
    """Distance over speed, wherever the ball moves."""
    moving = np.flatnonzero(speeds[4:-4] > 0.1 * speeds.max()) + 4
    ways = np.linalg.norm(places[moving + 4] - places[moving - 4], axis=1)
    return float(np.median(ways / speeds[moving] / (rows[moving + 4] - rows[moving - 4]))) if len(moving) else 0.0


def free_runs(times: Array, places: Array) -> list[Run]:
    """A run starts at a peak of speed, and ends where the ball stops, turns, is braked or is sped up."""
    later = np.searchsorted(times, times + STRIDE)
    later = later[later < len(times)]
    count = len(later)
    velocities = (places[later] - places[:count]) / (times[later] - times[:count])[:, None]
    speeds = np.linalg.norm(velocities, axis=1)
    runs, start = [], 0
    while start < count:
        if speeds[start] < 0.3:
            start += 1
            continue
        peak = start + int(np.argmax(speeds[start : np.searchsorted(times, times[start] + 4 * STRIDE)]))
        if peak > start:
            start = peak
            continue
        end = _end(times, velocities, speeds, start)
        before = speeds[np.searchsorted(times, times[start] - 6 * STRIDE) : start + 1]
        if times[end] - times[start] >= LEAST_RUN and end - start >= 10 and speeds[start] < 12.0:
            kicked = start == 0 or (before.min() < AT_REST and speeds[start] > 1.0)
            runs.append(Run(times[start:end] - times[start], places[start:end], bool(kicked)))
        start = end + 1
    return runs


def _end(times: Array, velocities: Array, speeds: Array, start: int) -> int:
    slowest = speeds[start]
    for row in range(start + 1, len(speeds)):
        back = max(start, int(np.searchsorted(times, times[row] - STRIDE)))
        turned = speeds[row] > 0.2 and velocities[row] @ velocities[start] < TURN * speeds[row] * speeds[start]
        braked = speeds[row] < 0.55 * speeds[start] and speeds[row] < 0.75 * speeds[back] - 0.1
        if turned or braked or speeds[row] > 1.35 * slowest + 0.1:
            return back
        if speeds[row] < AT_REST:
            return row
        slowest = min(slowest, speeds[row])
    return len(speeds) - 1
