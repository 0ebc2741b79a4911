"""Drives a robot blind along a course, and measures how far its own pose drifts."""

import math
from collections.abc import Callable

from rigs.robot.rig import ID, RobotRig
from soccer_core.geometry import Pose, Vec, polar
from soccer_core.orders import Command
from soccer_core.wheels import Kinematics, Wheels
from soccer_wire.serial import ENCODER_STEP, Report, Splitter, decode_report, difference

SPEED, ACCELERATION = 2.0, 3.5
SEEING, BLIND = 1.5, 0.5
CYCLE = 0.01

Course = Callable[[float], tuple[Vec, float]]  # velocity over the ground and spin, by the time since vision was lost
COURSES: dict[str, Course] = {
    "straight": lambda time: (Vec(SPEED, 0.0), 0.0),
    "spinning at 5 rad/s": lambda time: (Vec(SPEED, 0.0), 5.0),
    "curving at 3 m/s²": lambda time: (polar(1.5 * max(0.0, time), SPEED), 1.5),
    "skidding to a stop": lambda time: (Vec(SPEED if time < 0.1 else 0.0, 0.0), 0.0),
}


class Encoders:
    """Does dead reckoning on the encoders alone, from a true pose, listening in on the cable."""

    def __init__(self, pose: Pose, last: Report) -> None:
        self.position, self._heading, self._last = Vec(pose.x, pose.y), pose.heading, last
        self._kinematics = Kinematics(Wheels())

    def __call__(self, data: bytes) -> bytes:
        """Adds up the reports in `data`, and returns it unchanged."""
        for report in filter(None, map(decode_report, Splitter().split(data))):
            turns = [
                difference(*pair, 32) * ENCODER_STEP for pair in zip(report.encoders, self._last.encoders, strict=True)
            ]
            step, turn = self._kinematics.to_body(turns)
            self.position += step.rotated(self._heading + turn / 2)
            self._heading, self._last = self._heading + turn, report
        return data


def drift(course: Course, seed: int) -> tuple[float, float]:
    """Returns the position error of the fused pose and of the encoders', in m, after only 1.5 s of vision."""
    rig = RobotRig(seed, start=Vec(-3.0, 0.0), heading=seed)
    for cycle in range(round((SEEING + BLIND) / CYCLE)):
        time, body = cycle * CYCLE - SEEING, rig.body
        if math.isclose(time, 0.0, abs_tol=CYCLE / 2):
            assert rig.link.session.report
            rig.up = encoders = Encoders(Pose(*body.position, body.heading), rig.link.session.report)
        velocity, spin = course(time)
        share = min(1.0, cycle * CYCLE * ACCELERATION / SPEED)
        command = Command(ID, (velocity * share).rotated(-body.heading), spin * share)
        if cycle % 2 == 0:
            rig.send(rig.seen(command) if time < 0 else command)
        rig.wait(CYCLE)
    fused = rig.link.odometry.ekf.pose
    return rig.body.position.distance(Vec(fused.x, fused.y)), rig.body.position.distance(encoders.position)
