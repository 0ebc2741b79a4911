"""Each method of the papers that can be selected, against our own, on the same seeds of the `realistic` field."""

import math
from argparse import ArgumentParser
from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random

import numpy as np

from rigs.papers import drives, hamming, kicks, scenes
from rigs.strategy import trials
from rigs.strategy.arena import BuiltInArena
from soccer_cli.calibrate.ball import fit_ball
from soccer_core.four_stages import FourStages, Runs
from soccer_core.geometry import Vec, wrap
from soccer_wire.radio import Order, robodragons_hamming
from strategy_node.analysis.pass_map import pass_kick, pass_time
from strategy_node.settings import ROBOT_TIMES, StrategySettings
from strategy_node.weights.methods import FourStageSettings

FIRST_TRAINING_SEED = 10_000  # models are fitted on other seeds than they are judged on
TRAINING_RUNS = 40
OTHERS = 11  # robots on a Division B field beside the one that drives


def report(title: str, results: dict[str, Sequence[float]]) -> None:
    """Prints each method's mean, and its paired difference from the first's with a 95% confidence interval."""
    print(title)
    first = np.array(next(iter(results.values())), float)
    for index, (name, values) in enumerate(results.items()):
        gaps = np.array(values, float) - first
        difference = f"{gaps.mean():+9.3f} ± {1.96 * gaps.std(ddof=1) / math.sqrt(len(gaps)):.3f}" if index else ""
        print(f"  {name:22}{np.mean(values):8.3f}{difference}", flush=True)


def fit_four_stages(driven: Sequence[drives.TimedDrive]) -> FourStages:
    rows = []
    for world, target, *_ in driven:
        assert world.ball
        robot, facing = world.friends[0], (world.ball.position - target).angle
        way = target - robot.position
        rows.append((way.length, way.angle - robot.heading, wrap(facing - robot.heading), robot.velocity.dot(way.unit)))
    return FourStages.fit(Runs(*np.array(rows).T), np.array([each.time for each in driven]))


def robot_time(seeds: range) -> None:
    fitted = fit_four_stages([drives.drive(FIRST_TRAINING_SEED + n, 0) for n in range(TRAINING_RUNS)])
    print("four_stages:", {name: round(value, 3) for name, value in fitted._asdict().items()})
    settings = StrategySettings(four_stages=FourStageSettings(*fitted))
    for others in (0, OTHERS):
        driven = [each for seed in seeds if (each := drives.drive(seed, others)).time < math.inf]
        errors = {
            name: np.array([each.estimate(replace(settings, robot_time=name)) - each.time for each in driven])
            for name in ROBOT_TIMES
        }
        title = f"{len(driven)} drives among {others} robots"
        report(f"{title}: size of the error, s", {name: np.abs(each).tolist() for name, each in errors.items()})
        spread = {name: np.abs(each - np.median(each)).tolist() for name, each in errors.items()}
        report(f"{title}: the same without the bias, s", spread)
    report("time to a loose ball, s", {name: [scenes.loose_ball(seed, name) for seed in seeds] for name in ROBOT_TIMES})


def ball_time(seeds: range) -> None:
    speeds = np.linspace(1.5, 6.5, TRAINING_RUNS).tolist()
    fit = fit_ball([kicks.kick_run(speed, FIRST_TRAINING_SEED + n) for n, speed in enumerate(speeds)])
    assert fit and fit.kick_polynomial
    print(fit.kick_polynomial)
    errors: dict[str, list[float]] = {"two_phase": [], "polynomial": []}
    for seed in seeds:
        distance = Random(seed).uniform(1.0, 6.0)
        kick = pass_kick(distance, StrategySettings.pass_arrival_speed, fit.model)
        run = kicks.kick_run(kick.speed, seed)
        time = float(np.interp(distance, run.distances, run.times))
        for name, fitted in zip(errors, (None, fit.kick_polynomial), strict=True):
            errors[name].append(1e3 * abs(pass_time(kick, distance, fit.model, fitted) - time))
    report("passes of 1 to 6 m: size of the error, ms", {**errors})


def marking(seeds: range) -> None:
    passes = {name: [scenes.marked_pass(seed, name) for seed in seeds] for name in ("clamped", "circle")}
    report("share of passes won", {name: [each.won for each in found] for name, found in passes.items()})
    report("share that end in a goal", {name: [each.conceded for each in found] for name, found in passes.items()})


def follower(seeds: range) -> None:
    driven = {name: [drives.drive(seed, OTHERS, 2, name) for seed in seeds] for name in ("detour", "parabola")}
    report("share that arrive", {name: [each.time < math.inf for each in found] for name, found in driven.items()})
    times = np.array([[each.time for each in found] for found in driven.values()])
    both = times[:, np.isfinite(times).all(axis=0)]
    report("time past two robots in the way, s", dict(zip(driven, both.tolist(), strict=True)))
    report("contacts in a drive", {name: [each.contacts for each in found] for name, found in driven.items()})


def dynamic_kick(seeds: range) -> None:
    arenas = {name: BuiltInArena(parameters={"strategy": {"dynamic_kick": name}}) for name in ("planner", "profiles")}
    times = {name: [trials.dynamic_kick(arena, seed) for seed in seeds] for name, arena in arenas.items()}
    report("share of goals", {name: [each is not None for each in found] for name, found in times.items()})
    both = np.array([pair for pair in zip(*times.values(), strict=True) if None not in pair])
    report("time to the goal, s", dict(zip(times, both.T.tolist(), strict=True)))


def circle_and_pass(seeds: range) -> None:
    arenas = {name: BuiltInArena(parameters={"strategy": {"circle_and_pass": name}}) for name in ("polar", "steps")}
    starts = {
        f"through {degrees}°": {
            name: [trials.circle(arena, seed, degrees) for seed in seeds] for name, arena in arenas.items()
        }
        for degrees in (130, 160)
    }
    starts["from afar"] = {name: [scenes.free_kick(seed, name) for seed in seeds] for name in arenas}
    for start, passes in starts.items():
        report(f"{start}: share kicked", {name: [bool(each) for each in found] for name, found in passes.items()})
        both = np.array([pair for pair in zip(*passes.values(), strict=True) if all(pair)])
        for column, title in enumerate(("time, s", "error, rad")):
            report(f"{start}: {title}", dict(zip(passes, both[:, :, column].T.tolist(), strict=True)))


def radio_format(seeds: range) -> None:
    random, sent = np.random.default_rng(seeds.start), robodragons_hamming([Order(3, Vec(1.0, 2.0), 3.0, 0.5)])
    for rate in (0.001, 0.01):
        noise = np.packbits(random.random((1000 * len(seeds), 72)) < rate, axis=1)
        received = [row.tobytes() for row in noise ^ np.frombuffer(sent, np.uint8)]
        read = {
            "robodragons": [hamming.checked(each[:8]) for each in received],
            "robodragons_hamming": [hamming.mended(each) for each in received],
        }
        report(f"{rate:.1%} of bits wrong: % dropped", {k: [100 * (not e) for e in v] for k, v in read.items()})
        report("% obeyed though wrong", {k: [100 * (e not in (None, sent[:8])) for e in v] for k, v in read.items()})


COMPARISONS: dict[str, Callable[[range], None]] = {
    each.__name__: each
    for each in (robot_time, ball_time, marking, follower, dynamic_kick, circle_and_pass, radio_format)
}


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("settings", nargs="*", help=f"any of {', '.join(COMPARISONS)}; all by default")
    parser.add_argument("--trials", type=int, default=40)
    parser.add_argument("--seed", type=int, default=0, help="of the first trial")
    arguments = parser.parse_args()
    if unknown := set(arguments.settings) - COMPARISONS.keys():
        parser.error(f"unknown setting {unknown.pop()}")
    if arguments.trials < 10:
        parser.error("--trials must be at least 10")
    for name in arguments.settings or COMPARISONS:
        print(f"\n== {name}")
        COMPARISONS[name](range(arguments.seed, arguments.seed + arguments.trials))


if __name__ == "__main__":
    main()
