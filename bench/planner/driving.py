"""One robot on an empty field: how near to the fastest it drives, how it stops, and how well that is foreseen."""

import argparse
import math
from collections.abc import Sequence
from dataclasses import replace
from random import Random

import numpy as np

from bench.planner.league_driving import league_runs
from rigs.planner.driving import LEGS, LIMITS, NEAR, SLOW, StopResult, free_runs
from rigs.planner.practice import Practice
from simulator_node.settings import SimulatorSettings
from soccer_core.four_stages import FourStages, Runs
from soccer_core.geometry import ZERO, Vec, polar, wrap
from soccer_core.league import Color
from soccer_core.motion import arrival_time
from soccer_core.orders import Intent
from soccer_core.world import Robot, World


def report(name: str, stops: Sequence[StopResult]) -> None:
    shares = "".join(f"{stop.share:7.2f}" for stop in stops)
    overshoot, error = (1e3 * max(stop[column] for stop in stops) for column in (1, 2))
    print(f"{name:26}{shares}{overshoot:14.1f}{error:12.1f}{sum(stop.rings for stop in stops):7}")


def heading() -> str:
    lengths = "".join(f"{leg.length:5.1f} m" for leg in LEGS)
    return f"{'time over the bound':26}{lengths}  overshoot mm  at rest mm  rings"


def driven(count: int) -> list[tuple[Robot, Intent, float]]:
    """Returns the tracked robot, the intent and the time of random drives, which start at rest or in mid-drive."""
    random, practice = Random(0), Practice(SimulatorSettings(division="A"))
    practice.place(Color.BLUE, {0: ZERO})
    seen: list[Robot] = []

    def send(reach: float) -> Intent:
        place = seen[-1].position + polar(random.uniform(0, math.tau), random.uniform(0.2, reach)) if seen else ZERO
        intent = Intent(0, practice.field.lines.grown(-2.5).nearest(place), heading=random.uniform(-3, 3))

        def coach(world: World) -> list[Intent]:
            seen.extend(world.friends)
            return [intent]

        practice.blue.coach = coach
        return intent

    drives = []
    for _ in range(count):
        send(5.0)
        practice.run(random.uniform(0.0, 1.0) if seen else 1.0)
        robot, intent = seen[-1], send(5.0)

        def stands(target: Vec = intent.target or ZERO) -> bool:
            return seen[-1].position.distance(target) < NEAR and seen[-1].velocity.length < SLOW

        drives.append((robot, intent, practice.run(10.0, stands)))
    return drives


def estimator_errors(drives: list[tuple[Robot, Intent, float]]) -> dict[str, np.ndarray]:
    """Prints both estimates' errors on the second half of the drives. Triton's is fitted to the first half."""
    rows, ours = [], []
    for robot, intent, _ in drives:
        target = intent.target or ZERO
        way, turn = target - robot.position, wrap((intent.heading or 0.0) - robot.heading)
        rows.append((way.length, way.angle - robot.heading, turn, robot.velocity.dot(way.unit)))
        ours.append(arrival_time(*robot.position, *robot.velocity, *target, LIMITS.speed, LIMITS.acceleration))
    table, times, half = np.array(rows), np.array([time for *_, time in drives]), len(drives) // 2
    triton = FourStages.fit(Runs(*table[:half].T), times[:half]).time(Runs(*table[half:].T))
    return {"arrival_time": (ours - times)[half:], "FourStages, fitted": triton - times[half:]}


def main() -> None:
    def realistic(**changes: dict[str, float]) -> SimulatorSettings:
        settings = SimulatorSettings(division="A")
        for group, values in changes.items():
            setattr(settings, group, replace(getattr(settings, group), **values))
        return settings

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--league", action="store_true", help="drive in a running grSim or ER-Force simulator instead")
    league = parser.parse_args().league
    print(heading())
    if league:
        report("league simulator", league_runs())
        return
    report("realistic", free_runs(realistic()))
    report("harsh", free_runs(SimulatorSettings("harsh", "A")))
    report("realistic, 30 Hz", free_runs(realistic(vision={"rate": 30.0})))
    report("realistic, 100 Hz", free_runs(realistic(vision={"rate": 100.0})))
    report("realistic, 80 ms drive lag", free_runs(realistic(chassis={"lag": 0.08})))

    print(f"\n{'estimate less driven time':26}  mean s  mean size s  p95 size s")
    for name, errors in estimator_errors(driven(120)).items():
        print(f"{name:26}{errors.mean():8.3f}{np.abs(errors).mean():13.3f}{np.percentile(np.abs(errors), 95):12.3f}")


if __name__ == "__main__":
    main()
