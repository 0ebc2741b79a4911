"""Drives a robot round the field, and measures how well its own camera knows its pose."""

import math
from collections.abc import Iterator
from random import Random

import numpy as np

from rigs.camera.rig import CYCLE, CameraRig
from rigs.robot.rig import ID, ROBOT
from soccer_core.geometry import ZERO, Pose, Vec, clamp, wrap
from soccer_core.league import Color
from soccer_core.orders import Command
from soccer_core.vision import Fix

SPEED, ACCELERATION = 1.0, 2.0
SEEING, BLIND, SEARCHING = 3.0, 30.0, 15.0


class Tour:
    """Drives from one random place to the next, among eight robots that stand. It steers by the truth."""

    def __init__(self, seed: int) -> None:
        self._random = Random(seed)
        self.rig = CameraRig(seed, self._anywhere(), self._random.uniform(-3, 3))
        self.rig.field.place_ball(self._anywhere())
        for id in range(8):
            self.rig.field.place_robot(Color.YELLOW, id, self._anywhere(), id)
        self._target, self._velocity, self._patience = self._anywhere(), ZERO, 0.0
        list(self.drive(SEEING, overhead=True))

    def drive(self, seconds: float, overhead: bool = False, on_the_spot: bool = False) -> Iterator[Fix]:
        rig = self.rig
        for cycle in range(round(seconds / CYCLE)):
            if cycle % 2 == 0:
                command = Command(ID, spin=1.5) if on_the_spot else self._steer(2 * CYCLE)
                rig.send(rig.seen(command) if overhead else command)
            if (findings := rig.cycle()) and findings.fix:
                yield findings.fix

    def carry(self) -> None:
        self.rig.field.place_robot(*ROBOT, self._anywhere(), self._random.uniform(-3, 3))

    def error(self, pose: Pose) -> float:
        return self.rig.body.position.distance(Vec(pose.x, pose.y))

    def is_right_or_mirrored(self, pose: Pose) -> bool:
        poses = pose, Pose(-pose.x, -pose.y, pose.heading + math.pi)
        return any(self.error(each) < 0.3 and abs(wrap(each.heading - self.rig.body.heading)) < 0.1 for each in poses)

    def _anywhere(self) -> Vec:
        return Vec(self._random.uniform(-4.2, 4.2), self._random.uniform(-2.7, 2.7))

    def _steer(self, dt: float) -> Command:
        body = self.rig.body
        if body.position.distance(self._target) < 0.3 or self.rig.now > self._patience:
            self._target, self._patience = self._anywhere(), self.rig.now + 6.0
        way = (self._target - body.position).unit
        for other in self.rig.field.truth.team(Color.YELLOW).values():
            away = body.position - other.position
            way += (away.unit + away.unit.left) * max(0.0, 3.0 - 6 * away.length)
        self._velocity += (way.unit * SPEED - self._velocity).capped(ACCELERATION * dt)
        spin = clamp(3 * wrap(way.angle - body.heading), -3.0, 3.0)
        return Command(ID, self._velocity.rotated(-body.heading), spin)


def blackout(tour: Tour, seconds: float = BLIND) -> np.ndarray:
    """For each picture: the camera's error, that of the bridge's odometry, and whether the robot was sure."""
    ekf = tour.rig.link.odometry.ekf
    return np.array([(tour.error(fix.pose), tour.error(ekf.pose), fix.sure) for fix in tour.drive(seconds)])


def recovery(tour: Tour) -> float:
    """The time that a carried robot, turning on the spot, takes to find its place or the mirror image of it."""
    list(tour.drive(0.5, on_the_spot=True))
    tour.carry()
    start = tour.rig.now
    found = (fix for fix in tour.drive(SEARCHING, on_the_spot=True) if tour.is_right_or_mirrored(fix.pose))
    return tour.rig.now - start if next(found, None) else math.inf
