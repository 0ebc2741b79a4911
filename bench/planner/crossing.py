"""Crowded driving on `realistic`: crashes, deadlocks, zones entered, and the time that planning takes."""

import argparse
import math

import numpy as np

from rigs.planner.crossing import (
    blind_crossing,
    crossing,
    swap,
    tally,
)
from rigs.planner.practice import Practice


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=1.0, help="of play for the 22 robots; the others get one")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    seed = arguments.seed

    print(f"{'':28}errands  mean s  stuck  fouls  contacts  hardest m/s  area gap m  plan ms p50    p99")
    for name, run in (
        ("22 robots crossing", lambda: crossing(60 * arguments.minutes, seed)),
        ("12 robots crossing, B", lambda: crossing(60, seed, "B", 6)),
        ("11 among 11 blind ones", lambda: blind_crossing(60, seed)),
    ):
        practice, errands = run()
        durations = [duration for each in errands for duration in each.durations]
        _report(name, practice, durations, sum(each.deadlocks for each in errands))
    practice, duration = swap(seed)
    _report("11 swapping across a circle", practice, [duration], math.isinf(duration))


def _report(name: str, practice: Practice, durations: list[float], stuck: int) -> None:
    fouls, contacts, hardest, nearest = tally(practice)
    median, worst = 1e3 * np.percentile(practice.blue.planning_times, (50, 99))
    print(
        f"{name:28}{len(durations):7}{np.mean(durations):8.2f}{stuck:7}{fouls:7}{contacts:10}"
        f"{hardest:13.2f}{nearest:12.3f}{median:13.2f}{worst:7.2f}",
        flush=True,
    )


if __name__ == "__main__":
    main()
