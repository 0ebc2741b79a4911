"""The humanoid's walk, balance, kicks and getting up. Arguments: the number of seeds, and the first."""

import math
import sys
from collections.abc import Iterable
from statistics import median

from humanoid_node.settings import WalkSettings
from humanoid_node.skeleton import LEFT, RIGHT
from rigs.humanoid.motion import bears_push, get_up_time, kick, walking_speed

IMPULSES = 0.0, 1.0, 1.5  # N s


def summary(results: Iterable[float | None], unit: str) -> str:
    """Returns how many trials gave a figure, and the lowest, the median and the highest."""
    trials = list(results)
    figures = [each for each in trials if each is not None]
    spread = f"{min(figures):.3g}, {median(figures):.3g}, {max(figures):.3g} {unit}" if figures else ""
    return f"{len(figures):>2} of {len(trials)}   {spread}"


def main(count: int = 20, first: int = 100) -> None:
    """Prints a line for each kind of trial."""
    seeds, walk = range(first, first + count), WalkSettings()
    turn = min(walk.limits.turn, walk.limits.widest_angle / 2)  # the feet open in one step and close in the next
    walks = (
        ("3 m forward", 3.0, walk.limits.forward, "m/s"),
        ("1 m sideways", 1.0, walk.limits.sideways, "m/s"),
        ("a full turn", math.tau, turn, "rad/s"),
    )
    for axis, (name, distance, stride, unit) in enumerate(walks):
        speeds = summary((walking_speed(seed, axis, distance) for seed in seeds), unit)
        print(f"{name:<28}{speeds}; the limits allow {stride / walk.step_time:.3g}", flush=True)
    for impulse in IMPULSES:
        on, off = (sum(bears_push(seed, impulse, feedback) for seed in seeds) for feedback in (True, False))
        print(f"{f'a push of {impulse} N s':<28}{on:>2} of {count}   with feedback off, {off}", flush=True)
    for name, side in (("left", LEFT), ("right", RIGHT)):
        kicks = (kick(seed, side) for seed in seeds)
        speeds = summary((each.velocity.length if each.stands else None for each in kicks), "m/s")
        print(f"{f'{name} kick':<28}{speeds}", flush=True)
    for name in ("front", "back"):
        for pace in ("fast", "slow"):
            times = summary((get_up_time(seed, name == "front", pace == "slow") for seed in seeds), "s")
            print(f"{f'up from the {name}, {pace}':<28}{times}", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
