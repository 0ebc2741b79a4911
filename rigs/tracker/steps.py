"""Shifts the detections of a fast robot once, as a seam does, and measures what that does to its velocity."""

import cmath
from collections.abc import Callable, Iterator
from random import Random

from soccer_core.field import DIVISION_A
from soccer_core.geometry import Vec
from soccer_core.vision import Detections, Geometry, RobotDetection
from tracker_node.tracker import Snapshot, Tracker

STEPS = (0.005, 0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.12)  # m
PERIOD = 1 / 60
SPEED, ACCELERATION = 3.5, 3.5
SHIFT_TIME, END_TIME = 1.7, 2.2  # s; the robot is at full speed after 1 s


def watch(
    path: Callable[[float], complex], seconds: float, noise: float = 0.0, timing: float = 0.0
) -> Iterator[Snapshot]:
    """Yields a tracker's snapshots of one yellow robot on that path. `timing` is noise that the stamps do not show."""
    tracker, gauss = Tracker(), Random(0).gauss
    tracker.set_geometry(Geometry(DIVISION_A))
    for frame in range(round(seconds / PERIOD)):
        time = frame * PERIOD
        place = path(time + gauss(0, timing)) + complex(gauss(0, noise), gauss(0, noise))
        tracker.observe(
            Detections(0, frame, time, time, time, yellow=(RobotDetection(2, Vec(place.real, place.imag), 0.0),))
        )
        if (snapshot := tracker.snapshot()) and snapshot.yellow:
            yield snapshot


def sprint(time: float) -> complex:
    """Returns the place of a robot that speeds up along x, and then keeps its speed."""
    ramp = min(time, SPEED / ACCELERATION)
    return -4 + ACCELERATION * ramp * (time - ramp / 2) + 0j


def velocity_change(step: float, angle: float, noise: float = 0.0, timing: float = 0.0) -> float:
    """Returns the greatest error of the velocity after a shift by `step`, at `angle` to the robot's course."""
    snapshots = watch(
        lambda time: sprint(time) + cmath.rect(step, angle) * (time > SHIFT_TIME), END_TIME, noise, timing
    )
    return max(each.yellow[0].velocity.distance(Vec(SPEED, 0.0)) for each in snapshots if each.time > SHIFT_TIME)
