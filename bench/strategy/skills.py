"""Success rates of the skills. `--simulator external` plays them in grSim, ER-Force's simulator or the like."""

import math
import statistics
from argparse import ArgumentParser
from functools import partial

from rigs.strategy import trials
from rigs.strategy.arena import Arena, BuiltInArena, ExternalArena
from simulator_node.settings import PRESETS

TRIALS: dict[str, trials.Trial] = {
    "intercept": trials.intercept,
    "open_goal": trials.open_goal,
    "pass": trials.passing,
    "one_touch": trials.one_touch,
    "dynamic_kick": trials.dynamic_kick,
    "stop_then_kick": partial(trials.dynamic_kick, stop_first=True),
    "save": trials.save,
    "placement": trials.placement,
}
CIRCLES = {"circle_130": 130.0, "circle_160": 160.0}


def rate(arena: Arena, name: str, seeds: range) -> str:
    times = {seed: TRIALS[name](arena, seed) for seed in seeds}
    failed = [seed for seed, time in times.items() if time is None]
    median = statistics.median(math.inf if time is None else time for time in times.values())
    timing = f"median {median:5.2f} s" if 0 < median < math.inf else ""
    return (
        f"{1 - len(failed) / len(seeds):5.0%}  {timing:14}  failed seeds: {' '.join(map(str, failed[:12])) or 'none'}"
    )


def circles(arena: Arena, name: str, seeds: range) -> str:
    results = [result for seed in seeds if (result := trials.circle(arena, seed, CIRCLES[name]))]
    time, error = (statistics.mean(column) for column in zip(*results, strict=True)) if results else (math.nan,) * 2
    return f"{len(results) / len(seeds):5.0%}  mean   {time:5.2f} s  mean error {error:.4f} rad"


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("skills", nargs="*", help=f"any of {', '.join([*TRIALS, *CIRCLES])}; all by default")
    parser.add_argument("--trials", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0, help="of the first trial")
    parser.add_argument("--simulator", choices=[*PRESETS, "external"], default="realistic")
    arguments = parser.parse_args()
    if unknown := set(arguments.skills) - {*TRIALS, *CIRCLES}:
        parser.error(f"unknown skill {unknown.pop()}")
    arena = ExternalArena() if arguments.simulator == "external" else BuiltInArena(arguments.simulator)
    seeds = range(arguments.seed, arguments.seed + arguments.trials)
    for name in arguments.skills or [*TRIALS, *CIRCLES]:
        print(f"{name:15}{(circles if name in CIRCLES else rate)(arena, name, seeds)}", flush=True)


if __name__ == "__main__":
    main()
