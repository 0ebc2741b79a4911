"""Drives one robot over an empty field, and judges how near to the fastest each run was."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rigs.planner.practice import Practice
from simulator_node.settings import SimulatorSettings
from soccer_core.geometry import ZERO, Vec
from soccer_core.league import Color
from soccer_core.models import Limits
from soccer_core.motion import arrival_time
from soccer_core.orders import Intent

NEAR = 0.02
SLOW = 0.1
LIMITS = Limits()
LEGS = (Vec(0.5, 0.0), Vec(0.0, 1.0), Vec(-2.0, -1.0), Vec(4.0, -1.5), Vec(-5.0, 3.0))  # one after another, from 0


class StopResult(NamedTuple):
    """How well a robot stopped at its target."""

    share: float  # time until it is slow and stays near the target, over the time-optimal bound
    overshoot: float
    error: float  # at rest
    rings: int  # times that it left the target again


def judge(times: np.ndarray, places: np.ndarray, target: Vec) -> StopResult:
    """Returns the result of a run from rest that was ordered at time 0, and has had time to settle."""
    start, offsets = Vec(*places[0]), places - target
    bound = arrival_time(*start, 0.0, 0.0, *target, LIMITS.speed, LIMITS.acceleration)
    near = np.hypot(*offsets.T) < NEAR
    fast = np.hypot(*(offsets[4:] - offsets[:-4]).T) > SLOW * (times[4:] - times[:-4])
    unsettled = ~near[2:-2] | fast
    settled = math.inf if unsettled[-1] else times[np.flatnonzero(unsettled)[-1] + 3]
    overshoot = max(0.0, float((offsets @ (target - start).unit).max()))
    return StopResult(
        settled / bound, overshoot, math.hypot(*offsets[-20:].mean(0)), int(np.sum(near[:-1] & ~near[1:]))
    )


def free_runs(settings: SimulatorSettings) -> list[StopResult]:
    """Drives each of the LEGS, and judges it on the truth. Camera offsets would move the target, so there are none."""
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
