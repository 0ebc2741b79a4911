"""Triton's four cases on a Division A grid: every router and pyastar2d, on the same cells, with a picture."""

import argparse
import math
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import matplotlib.pyplot as plt
import numpy as np
import pyastar2d

from planner_node.navigator import ROUTERS
from planner_node.routes.grid import nearest_free
from planner_node.routes.route_map import CELL, RouteMap
from planner_node.routes.router import Trip
from planner_node.zones import box, packed
from soccer_core.field import DIVISION_A, ROBOT_RADIUS
from soccer_core.files import keep_old
from soccer_core.plane import Points

LAYOUTS = 20  # of the robots, for each case
NAMES = (*ROUTERS, "pyastar2d")


class Case(NamedTuple):
    name: str
    start: complex
    goal: complex
    robots: int


CASES = (
    Case("centre circle", -0.5 - 0.1j, 0.5 + 0.1j, 0),
    Case("half field, 4 robots", -5.5 - 4j, 0 + 4j, 4),
    Case("full field, 8 robots", -5.5 - 4j, 5.5 + 4j, 8),
    Case("full field, empty", -5.5 - 4j, 5.5 + 4j, 0),
)


def blocked_cells(route_map: RouteMap) -> np.ndarray:
    bits = np.unpackbits(route_map.grid.rows.view(np.uint8), axis=1, bitorder="little")
    return bits[:, : len(route_map.grid.columns)].astype(bool)


def searches(route_map: RouteMap, case: Case, seed: int) -> dict[str, Callable[[], Points]]:
    """Strews the robots along the straight way. Drawing them is not timed, for any router."""
    random, span = np.random.default_rng(seed), case.goal - case.start
    along, across = random.uniform(0.1, 0.9, case.robots), random.normal(0.0, 0.6, case.robots)
    robots = case.start + span * along + 1j * span / abs(span) * across
    route_map.draw(packed(box(area, ROBOT_RADIUS) for area in (DIVISION_A.our_area, DIVISION_A.their_area)), robots)
    start, goal = (
        nearest_free(route_map.grid, (end - route_map.origin) / route_map.cell) for end in (case.start, case.goal)
    )
    trip = Trip(start, goal, 0j, (robots - route_map.origin) / route_map.cell)
    weights = np.where(blocked_cells(route_map), np.inf, 1.0).astype(np.float32)
    ends = [(int(end.imag), int(end.real)) for end in (start, goal)]

    def astar() -> Points:
        return pyastar2d.astar_path(weights, *ends, allow_diagonal=True) @ np.array([1j, 1])

    return {name: partial(make().route, route_map.grid, trip) for name, make in ROUTERS.items()} | {"pyastar2d": astar}


def measure(route_map: RouteMap, case: Case, layouts: int) -> dict[str, tuple[float, float]]:
    """Each router's median time and mean length. A time is the best of five, and ERRT has its waypoints by then."""
    times, lengths = {name: [] for name in NAMES}, {name: [] for name in NAMES}  # type: ignore[var-annotated]
    for seed in range(layouts if case.robots else 1):
        for name, search in searches(route_map, case, seed).items():
            best = math.inf
            for _ in range(5):
                began = time.thread_time()
                route = search()
                best = min(best, time.thread_time() - began)
            times[name].append(best)
            lengths[name].append(np.abs(np.diff(route)).sum() * route_map.cell if len(route) else math.nan)
    return {name: (float(np.median(times[name])), float(np.mean(lengths[name]))) for name in NAMES}


def plot(route_map: RouteMap, path: Path) -> None:
    figure, panels = plt.subplots(2, 2, figsize=(11, 8.5), layout="constrained")
    for case, panel in zip(CASES, panels.flat, strict=True):
        for name, search in searches(route_map, case, 0).items():
            route = search()
            panel.plot(route.real, route.imag, label=name, linewidth=1.2)
        panel.imshow(blocked_cells(route_map), origin="lower", cmap="Greys", vmax=2)
        panel.set(title=case.name, xticks=[], yticks=[])
    panels[0, 0].legend()
    figure.savefig(path, dpi=80)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", type=Path, default=Path("build/routes.png"), help="where to save the picture")
    path = parser.parse_args().plot
    route_map, fine = RouteMap(DIVISION_A.walls), RouteMap(DIVISION_A.walls, cell=CELL / math.sqrt(10))

    print(f"{'µs (m)':22}" + "".join(f"{name:>17}" for name in NAMES) + "  JPS over pyastar2d, Theta*")
    rows = [(case.name, route_map, case, LAYOUTS) for case in CASES] + [("ten times the cells", fine, CASES[2], 5)]
    for name, *arguments in rows:
        results = measure(*arguments)  # type: ignore[arg-type]
        cells = "".join(f"{1e6 * seconds:9.0f} ({length:5.2f})" for seconds, length in results.values())
        gains = "".join(f"{results[other][0] / results['jps'][0]:13.1f}×" for other in ("pyastar2d", "theta_star"))
        print(f"{name:22}{cells}{gains}")
    path.parent.mkdir(parents=True, exist_ok=True)
    keep_old(path)
    plot(route_map, path)
    print(f"picture: {path}")


if __name__ == "__main__":
    main()
