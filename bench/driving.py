"""One robot on an empty field: how near to the fastest it drives, how it stops, and how well that is foreseen."""

import argparse
import math
from collections.abc import Sequence
from dataclasses import replace
from random import Random
from typing import NamedTuple

import numpy as np

from bench.practice import Practice
from simulator_node.settings import SimulatorSettings
from soccer_core.four_stages import FourStages, Runs
from soccer_core.geometry import ZERO, Vec, polar, wrap
from soccer_core.league import Color
from soccer_core.models import Limits
from soccer_core.motion import arrival_time
from soccer_core.orders import Intent
from soccer_core.world import Robot, World

NEAR = 0.02
SLOW = 0.1
LIMITS = Limits()
LEGS = (Vec(0.5, 0.0), Vec(0.0, 1.0), Vec(-2.0, -1.0), Vec(4.0, -1.5), Vec(-5.0, 3.0))  # one after another, from 0


class Stop(NamedTuple):
    share: float  # time until it is slow and stays near the target, over the time-optimal bound
    overshoot: float
    error: float  # at rest
    rings: int  # times that it left the target again


def judge(times: np.ndarray, places: np.ndarray, target: Vec) -> Stop:
    """A run from rest that was ordered at time 0, and has had time to settle."""
    start, offsets = Vec(*places[0]), places - target
    bound = arrival_time(*start, 0.0, 0.0, *target, LIMITS.speed, LIMITS.acceleration)
    near = np.hypot(*offsets.T) < NEAR
    fast = np.hypot(*(offsets[4:] - offsets[:-4]).T) > SLOW * (times[4:] - times[:-4])
    unsettled = ~near[2:-2] | fast
    settled = math.inf if unsettled[-1] else times[np.flatnonzero(unsettled)[-1] + 3]
    overshoot = max(0.0, float((offsets @ (target - start).unit).max()))
    return Stop(settled / bound, overshoot, math.hypot(*offsets[-20:].mean(0)), int(np.sum(near[:-1] & ~near[1:])))


def free_runs(settings: SimulatorSettings) -> list[Stop]:
    """Judged on the truth. Camera offsets would move the very target, so there are none."""
    settings.vision = replace(settings.vision, offset=0.0, stretch=0.0)
    practice = Practice(settings)
    practice.place(Color.BLUE, {0: ZERO})
    for corner in (Vec(1.0, 1.0), Vec(-1.0, 1.0), ZERO):  # lets the tracker measure the delay
        practice.order(Intent(0, corner))
        practice.run(2.0)
    stops, target = [], ZERO
    for leg in LEGS:
        target, began = target + leg, practice.simulator.time
        practice.order(Intent(0, target, heading=leg.angle))
        practice.trails.clear()
        practice.run(4.0)
        trail = practice.trail()
        stops.append(judge(trail[:, 3] - began, trail[:, :2], target))
    return stops


def report(name: str, stops: Sequence[Stop]) -> None:
    shares = "".join(f"{stop.share:7.2f}" for stop in stops)
    overshoot, error = (1e3 * max(stop[column] for stop in stops) for column in (1, 2))
    print(f"{name:26}{shares}{overshoot:14.1f}{error:12.1f}{sum(stop.rings for stop in stops):7}")


def heading() -> str:
    lengths = "".join(f"{leg.length:5.1f} m" for leg in LEGS)
    return f"{'time over the bound':26}{lengths}  overshoot mm  at rest mm  rings"


def driven(count: int) -> list[tuple[Robot, Intent, float]]:
    """Random drives, each from the middle of another or from rest: the robot as tracked, its intent, and the time."""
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
    """Triton's is fitted to the first half of the drives. Both are judged on the second."""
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
        from bench.league_driving import league_runs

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
