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
SEEING, BLIND, SEARCHING = 3.0, 30.0, 15.0  # s with overhead vision, without it, and allowed for a recovery
OPPONENTS = 8
MAX_X, MAX_Y, MAX_HEADING = 4.2, 2.7, 3  # of a random pose
ARRIVAL_DISTANCE, TARGET_TIMEOUT = 0.3, 6.0  # m and s; either one ends the drive to a target
REPULSION, REPULSION_SLOPE = 3.0, 6  # the weight of steering round an opponent, and its fall with each metre
TURN_GAIN, MAX_SPIN = 3, 3.0  # 1/s and rad/s
SEARCH_SPIN, SETTLING_TIME = 1.5, 0.5  # rad/s on the spot, and s of that before the robot is carried
POSITION_TOLERANCE, HEADING_TOLERANCE = 0.3, 0.1  # m and rad, of a pose that counts as found


class Tour:
    """Drives a robot from one random point to the next, among opponents that stand. It steers by the true pose."""

    def __init__(self, seed: int) -> None:
        self._random = Random(seed)
        self.rig = CameraRig(seed, self._anywhere(), self._random.uniform(-MAX_HEADING, MAX_HEADING))
        self.rig.field.place_ball(self._anywhere())
        for id in range(OPPONENTS):
            self.rig.field.place_robot(Color.YELLOW, id, self._anywhere(), id)
        self._target, self._velocity, self._deadline = self._anywhere(), ZERO, 0.0
        list(self.drive(SEEING, overhead=True))

    def drive(self, seconds: float, overhead: bool = False, on_the_spot: bool = False) -> Iterator[Fix]:
        """Yields the camera's fixes while the robot drives, with or without overhead vision."""
        rig = self.rig
        for cycle in range(round(seconds / CYCLE)):
            if cycle % 2 == 0:
                command = Command(ID, spin=SEARCH_SPIN) if on_the_spot else self._steer(2 * CYCLE)
                rig.send(rig.seen(command) if overhead else command)
            if (result := rig.cycle()) and result.fix:
                yield result.fix

    def carry(self) -> None:
        """Puts the robot down at a random pose, unknown to its odometry."""
        self.rig.field.place_robot(*ROBOT, self._anywhere(), self._random.uniform(-MAX_HEADING, MAX_HEADING))

    def error(self, pose: Pose) -> float:
        """Returns the distance from a pose to the robot's true position."""
        return self.rig.body.position.distance(Vec(pose.x, pose.y))

    def is_right_or_mirrored(self, pose: Pose) -> bool:
        """Returns whether a pose is near the true one, or near the true one rotated by 180°."""
        poses = pose, Pose(-pose.x, -pose.y, pose.heading + math.pi)
        near = (each for each in poses if self.error(each) < POSITION_TOLERANCE)
        return any(abs(wrap(each.heading - self.rig.body.heading)) < HEADING_TOLERANCE for each in near)

    def _anywhere(self) -> Vec:
        return Vec(self._random.uniform(-MAX_X, MAX_X), self._random.uniform(-MAX_Y, MAX_Y))

    def _steer(self, dt: float) -> Command:
        body = self.rig.body
        if body.position.distance(self._target) < ARRIVAL_DISTANCE or self.rig.now > self._deadline:
            self._target, self._deadline = self._anywhere(), self.rig.now + TARGET_TIMEOUT
        way = (self._target - body.position).unit
        for other in self.rig.field.truth.team(Color.YELLOW).values():
            away = body.position - other.position
            way += (away.unit + away.unit.left) * max(0.0, REPULSION - REPULSION_SLOPE * away.length)
        self._velocity += (way.unit * SPEED - self._velocity).capped(ACCELERATION * dt)
        spin = clamp(TURN_GAIN * wrap(way.angle - body.heading), -MAX_SPIN, MAX_SPIN)
        return Command(ID, self._velocity.rotated(-body.heading), spin)


def blackout(tour: Tour, seconds: float = BLIND) -> np.ndarray:
    """Returns a row for each frame: the camera's error, that of the bridge's odometry, and whether it was sure."""
    ekf = tour.rig.link.odometry.ekf
    return np.array([(tour.error(fix.pose), tour.error(ekf.pose), fix.sure) for fix in tour.drive(seconds)])


def recovery(tour: Tour) -> float:
    """Returns the time that a carried robot, turning on the spot, takes to find its pose or the mirror image of it."""
    list(tour.drive(SETTLING_TIME, on_the_spot=True))
    tour.carry()
    start = tour.rig.now
    found = (fix for fix in tour.drive(SEARCHING, on_the_spot=True) if tour.is_right_or_mirrored(fix.pose))
    return tour.rig.now - start if next(found, None) else math.inf
