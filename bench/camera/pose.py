"""A robot's own pose through a 30 s blackout beside odometry alone, and after it is carried. Rendered images."""

import math
import sys
from statistics import median

import numpy as np

from rigs.camera.pose import SEARCHING, Tour, blackout, recovery


def main(runs: int = 4, first: int = 100) -> None:
    """Prints the pose's error, the time to recover and the time for a frame, in `runs` venues."""
    print(
        f"{'error in cm':<12}{'camera: rms':>12}{'worst':>7}{'odometry: rms':>15}{'worst':>7}{'sure':>7}{'carried':>10}"
    )
    tables, times, tracking, searching = [], [], [], []
    for seed in range(first, first + runs):
        tour = Tour(seed)
        tables.append(blackout(tour))
        count = len(tour.rig.durations)
        times.append(recovery(tour))
        tracking += tour.rig.durations[:count]
        searching += tour.rig.durations[count:]
        print(_row(f"venue {seed}", tables[-1], times[-1]), flush=True)
    print(_row("all", np.concatenate(tables), median(times)))
    print(f"found again after being carried: {sum(map(math.isfinite, times))} of {runs}, within {SEARCHING:g} s")
    for name, durations in (("tracking", tracking), ("searching", searching)):
        mean, most = 1e3 * np.mean(durations), 1e3 * np.percentile(durations, 99)
        print(f"a 640 × 480 image with ball, landmarks and filter, {name}: {mean:.1f} ms, 99% within {most:.1f} ms")
    print("targets: camera under 15 cm rms, an image under 8 ms")


def _row(name: str, table: np.ndarray, time: float) -> str:
    rms, worst = 100 * np.sqrt(np.mean(table**2, axis=0)), 100 * table.max(axis=0)
    return f"{name:<12}{rms[0]:12.1f}{worst[0]:7.1f}{rms[1]:15.1f}{worst[1]:7.1f}{table[:, 2].mean():7.0%}{time:8.1f} s"


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
