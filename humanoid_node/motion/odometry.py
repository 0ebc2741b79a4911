"""Odometry by forward kinematics (UPennalizers 4.3.2), and the camera's pose that follows from the same chain.

The robot's frame lies on the ground, half way between the ankles, and faces as the torso does.
"""

import math

import numpy as np

from humanoid_node.motion.kinematics import camera_pose, rotation, sole_position
from humanoid_node.skeleton import CYCLE, SIDES, Array, Senses, Z
from soccer_core.geometry import ZERO, Pose, Vec, wrap
from soccer_core.optics import Mount


class LegOdometry:
    """Takes the foot that bears more weight to stand still, and the heading from the IMU."""

    def __init__(self) -> None:
        self.pose = Pose()  # in a frame that drifts
        self.velocity, self.spin = ZERO, 0.0  # forward and left; they swing with each step
        self._soles: Array | None = None  # from the torso, in the axes of that frame
        self._torso, self._angles = np.eye(3), np.empty(0)

    def update(self, senses: Senses, torso: Array, on_feet: bool) -> None:
        """Advances by one cycle. `torso` is the torso's rotation. Off its feet, the robot is taken only to turn."""
        self._torso, self._angles = torso, senses.angles
        before, step = self._soles, ZERO
        self._soles = soles = np.array([sole_position(senses.angles, side) for side in SIDES]) @ torso.T
        if before is not None and on_feet:
            moved, support = soles - before, int(senses.pressure.argmax())
            step = Vec(*(moved[1 - support] - moved[support])[:2].tolist()) / 2
        heading = math.atan2(-torso[0, 1], torso[1, 1])  # of the shoulders, which holds also while it lies
        self.velocity, self.spin = step.rotated(-heading) / CYCLE, wrap(heading - self.pose.heading) / CYCLE
        self.pose = Pose(self.pose.x + step.x, self.pose.y + step.y, heading)

    def camera_mount(self) -> Mount:
        """Returns the camera's pose in the robot's frame, as of the last update."""
        assert self._soles is not None
        origin = np.array([*self._soles[:, :2].mean(axis=0), self._soles[:, 2].min()])
        unturn, (point, turned) = rotation(Z, -self.pose.heading), camera_pose(self._angles)
        forward, left, height = (unturn @ (self._torso @ point - origin)).tolist()
        axes = unturn @ self._torso @ turned
        yaw, roll = math.atan2(axes[1, 0], axes[0, 0]), math.atan2(axes[2, 1], axes[2, 2])
        return Mount(forward, left, height, -math.asin(axes[2, 0]), yaw, roll)
