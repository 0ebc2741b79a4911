"""ZJUNlict's figures 11 to 13 for our team: passes received, against noise and packet loss in vision."""

import math
from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from rigs.strategy import trials
from rigs.strategy.arena import BuiltInArena
from soccer_core.files import keep_old


class Sweep(NamedTuple):
    label: str
    levels: tuple[float, ...]
    settings: Callable[[float], dict[str, float]]


# The paper gives position noise in cm, but may mean grSim's mm, so the levels span both readings.
SWEEPS = (
    Sweep("position noise (mm)", (0, 10, 25, 50, 100), lambda mm: {"ball_noise": mm / 1e3, "robot_noise": mm / 1e3}),
    Sweep("heading noise (degrees)", (5, 10, 15, 25), lambda degrees: {"heading_noise": math.radians(degrees)}),
    Sweep("pictures lost (%)", (15, 30, 50, 70), lambda percent: {"lost_pictures": percent / 100}),
)


def success(vision: dict[str, float], count: int) -> float:
    arena = BuiltInArena(parameters={"simulator": {f"vision.{name}": value for name, value in vision.items()}})
    return sum(trials.passing(arena, seed) is not None for seed in range(count)) / count


def draw(rates: list[list[float]], path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 2.6), layout="constrained")
    for index, (sweep, row) in enumerate(zip(SWEEPS, rates, strict=True), 1):
        axes = figure.add_subplot(
            1, len(SWEEPS), index, xlabel=sweep.label, ylim=(0, 105), ylabel="passes received (%)"
        )
        axes.plot(sweep.levels, [100 * rate for rate in row], "o-")
        axes.grid(alpha=0.3)
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=100, help="at each level")
    parser.add_argument("--plot", metavar="FILE")
    arguments = parser.parse_args()
    rates = []
    for sweep in SWEEPS:
        rates.append([success(sweep.settings(level), arguments.trials) for level in sweep.levels])
        cells = (f"{level:g}: {rate:.0%}" for level, rate in zip(sweep.levels, rates[-1], strict=True))
        print(f"{sweep.label:25}", ",  ".join(cells), flush=True)
    if arguments.plot:
        keep_old(Path(arguments.plot))
        draw(rates, arguments.plot)


if __name__ == "__main__":
    main()
