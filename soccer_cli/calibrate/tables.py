"""A table of the ball's positions, cut into runs: stretches over which nothing touches the ball."""

from collections.abc import Collection, Iterable

import numpy as np
from numpy.typing import NDArray

from soccer_cli.calibrate.ball import Array, Run
from soccer_core.settings import BadInput
from soccer_core.text import read_headings, read_table

POSITIONS = (("position_x", "position_y"), ("x", "y"))
VELOCITIES = (("velocity_x", "velocity_y"), ("vx", "vy"))
TIMES = (("time",), ("t",), ("timestamp",))
HEADINGS_HELP = "start it with `power,speed` for flat kicks, `power,distance` for chips, or `t,x,y` for the ball"
FEWEST_ROWS = 20
LARGEST_NUMBER = 1e12
LARGEST_FIELD = 20.0  # m; a position beyond this that has no unit is in millimetres
WINDOW = 0.12  # s over which a speed is taken
AT_REST = 0.06  # m/s
LEAST_RUN = 0.5  # s
TURN = np.cos(np.radians(30))  # a ball that turns further than this has been touched


def read_runs(path: str, period: float | None = None) -> list[Run]:
    """Returns the runs in a table, whose rows are `period` apart if that is given. Raises BadInput."""
    runs = free_runs(*read_track(path, period))
    if not runs:
        raise BadInput(f"{path}: the ball never rolls freely for {LEAST_RUN} s, between 0.3 and 12 m/s")
    return runs


def read_track(path: str, period: float | None = None) -> tuple[Array, Array]:
    """Returns times and positions. A row with an empty position, or with (0, 0), is a missed frame. Raises BadInput."""
    units = read_headings(path)
    position, velocity = (_first_named(choices, units) for choices in (POSITIONS, VELOCITIES))
    time = _first_named(TIMES, units)
    columns = [f"{name} (m)" for name in position or POSITIONS[-1]]
    if not period:
        columns += [f"{name} (s)" for name in time] or [f"{name} (m/s)" for name in velocity]
    try:
        table = np.array(read_table(path, columns, gaps=True))
    except BadInput as error:
        raise error if position else BadInput(f"{error}; {HEADINGS_HELP}") from None
    rows = np.flatnonzero(table[:, :2].any(axis=1) & ~np.isnan(table).any(axis=1))
    if len(rows) < FEWEST_ROWS:
        cause = f"a table of the ball needs at least {FEWEST_ROWS} rows with a position"
        raise BadInput(f"{path}: {cause if position else f'its columns have no names; {HEADINGS_HELP}'}")
    if np.abs(table[rows]).max() > LARGEST_NUMBER:
        raise BadInput(f"{path}: a number is above {LARGEST_NUMBER:g}; name its unit in the heading, as in `t (ns)`")
    places, rest = table[rows, :2], table[rows, 2:]
    if _are_millimetres(path, places, [units[name] for name in position]):
        places = places / 1000
        if not time and not any(units[name] for name in velocity):
            rest = rest / 1000
    if period:
        times = rows * period
    elif time:
        times = rest[:, 0] - rest[0, 0]
    elif velocity:
        times = rows * _period(rows, places, np.linalg.norm(rest, axis=1))
    else:
        cause = "no column of times or velocities; give the time between rows with --period"
        raise BadInput(f"{path}: {cause}" + ("" if position else f". Or else {HEADINGS_HELP}"))
    steps = np.diff(times)
    if not (steps > 0).all() or not 0.0005 <= np.median(steps) <= 0.2:
        advice = "name any other unit in the heading, as in `t (ms)`"
        raise BadInput(f"{path}: times must rise from row to row, by 0.0005 to 0.2 s; {advice}")
    return np.asarray(times, float), places


def _are_millimetres(path: str, places: Array, units: list[str]) -> bool:
    """Returns whether positions with no unit are too large for metres. Raises BadInput for a wrong unit."""
    too_large = bool(np.abs(places).max() > LARGEST_FIELD)
    if any(units) and not all(units):
        raise BadInput(f"{path}: only one of x and y has a unit; give both")
    if any(units) and too_large:
        raise BadInput(f"{path}: in {units[0]}, the ball lies more than {LARGEST_FIELD:g} m out; is that unit right?")
    return too_large


def _first_named(choices: Iterable[tuple[str, ...]], headings: Collection[str]) -> tuple[str, ...]:
    """Returns the first set of column names that the table has, or ()."""
    return next((names for names in choices if all(name in headings for name in names)), ())


def _period(rows: NDArray[np.intp], places: Array, speeds: Array) -> float:
    """Returns the time between rows, as the median of distance over speed wherever the ball moves."""
    moving = np.flatnonzero(speeds[4:-4] > 0.1 * speeds.max()) + 4
    distances = np.linalg.norm(places[moving + 4] - places[moving - 4], axis=1)
    return float(np.median(distances / speeds[moving] / (rows[moving + 4] - rows[moving - 4]))) if len(moving) else 0.0


def free_runs(times: Array, places: Array) -> list[Run]:
    """Returns the runs of a track. Each starts at a peak of speed, and lasts while the ball only slows by itself."""
    later = np.searchsorted(times, times + WINDOW)
    later = later[later < len(times)]
    count = len(later)
    velocities = (places[later] - places[:count]) / (times[later] - times[:count])[:, None]
    speeds = np.linalg.norm(velocities, axis=1)
    runs, start = [], 0
    while start < count:
        if speeds[start] < 0.3:
            start += 1
            continue
        peak = start + int(np.argmax(speeds[start : np.searchsorted(times, times[start] + 4 * WINDOW)]))
        if peak > start:
            start = peak
            continue
        end = _end(times, velocities, speeds, start)
        before = speeds[np.searchsorted(times, times[start] - 6 * WINDOW) : start + 1]
        if times[end] - times[start] >= LEAST_RUN and end - start >= 10 and speeds[start] < 12.0:
            kicked = start == 0 or (before.min() < AT_REST and speeds[start] > 1.0)
            runs.append(Run(times[start:end] - times[start], places[start:end], bool(kicked)))
        start = end + 1
    return runs


def _end(times: Array, velocities: Array, speeds: Array, start: int) -> int:
    """Returns the row at which the ball stops, turns, is braked or is sped up."""
    slowest = speeds[start]
    for row in range(start + 1, len(speeds)):
        back = max(start, int(np.searchsorted(times, times[row] - WINDOW)))
        turned = speeds[row] > 0.2 and velocities[row] @ velocities[start] < TURN * speeds[row] * speeds[start]
        braked = speeds[row] < 0.55 * speeds[start] and speeds[row] < 0.75 * speeds[back] - 0.1
        if turned or braked or speeds[row] > 1.35 * slowest + 0.1:
            return back
        if speeds[row] < AT_REST:
            return row
        slowest = min(slowest, speeds[row])
    return len(speeds) - 1
