"""The trajectory controller (UPennalizers 3.1.2): turns steps into the poses of torso and feet, and those to angles."""

import math

import numpy as np

from humanoid_node.motion.kinematics import leg_angles
from humanoid_node.motion.pendulum import Pendulum
from humanoid_node.motion.poses import between, compose, relative, to_outer
from humanoid_node.motion.steps import Footstep, limit_stride, next_step
from humanoid_node.settings import MotionSettings
from humanoid_node.skeleton import CYCLE, HIP_WIDTH, LEFT, Array
from soccer_core.geometry import Pose, Vec, clamp

LEFT_ARM = np.radians([100, 12, -85, -25])  # it hangs beside the body
RIGHT_ARM = LEFT_ARM * (1, -1, -1, -1)
STILL = Pose()


class Walk:
    """Walks at a commanded velocity, or stands. It plans in a frame of its own, and reads no sensor."""

    def __init__(self, settings: MotionSettings) -> None:
        self._settings = settings
        right = Pose(0.0, -HIP_WIDTH)
        self.step = Footstep(LEFT, Pose(0.0, HIP_WIDTH), right, right)
        self.phase = 1.0
        self._stride = STILL
        self._pendulum: Pendulum | None = None  # None while it stands
        self._lift = 0.0

    @property
    def is_standing(self) -> bool:
        """Whether no step is under way."""
        return self._pendulum is None

    def advance(self, velocity: Pose | None) -> Array:
        """Returns the joint angles of the next cycle. With no velocity it slows down, closes its feet and stands."""
        if self.phase >= 1:
            self._begin_step(velocity)
        if self._pendulum:
            self.phase = min(1.0, round(self.phase + CYCLE / self._settings.walk.step_time, 9))
        return self.angles()

    def angles(self) -> Array:
        """Returns the joint angles at the present phase, with the head straight."""
        walk, step = self._settings.walk, self.step
        single = clamp((self.phase - walk.double_support) / (1 - 2 * walk.double_support), 0.0, 1.0)
        eased = single - walk.swing_easing * math.sin(math.tau * single) / math.tau
        progress = eased**walk.swing_alpha + walk.swing_beta * eased * (1 - eased)
        swing = between(step.swing_start, step.swing_end, progress)
        lift = self._lift * math.sin(math.pi * single)
        torso = between(step.support, swing, 0.5)  # the coupled hips keep its heading half way between the feet's
        if self._pendulum:
            centre = self._pendulum.torso(self.phase)  # of mass, in which the legs' share stays with the feet
            torso = between(torso, Pose(centre.real, centre.imag, torso.heading), 1 / (1 - walk.leg_share))
        torso = compose(torso, Pose(walk.torso_forward))
        feet = {step.side: relative(torso, step.support), -step.side: relative(torso, swing)}
        depths = {step.side: walk.torso_height, -step.side: walk.torso_height - lift}
        return np.concatenate([(0.0, 0.0), LEFT_ARM, leg_angles(feet, depths), RIGHT_ARM])

    def _begin_step(self, velocity: Pose | None) -> None:
        """Plans the next step. The first one after standing lifts no foot, and only starts the sway."""
        walk, was_standing = self._settings.walk, self.is_standing
        if velocity is None and self._stride == STILL and (was_standing or self._feet_are_together()):
            self._pendulum = None
            return
        if velocity is None or was_standing:
            velocity = STILL
        self._stride = limit_stride(Pose(*(each * walk.step_time for each in velocity)), self._stride, walk.limits)
        self.step = step = next_step(self.step, self._stride, walk.limits)
        self.phase, self._lift = 0.0, 0.0 if was_standing else walk.foot_lift
        support = complex(*to_outer(step.support, Vec(0.0, step.side * walk.zmp_outward)))
        start, end = (complex(each.x, each.y) for each in (step.torso_start, step.torso_end))
        self._pendulum = Pendulum(start, support, end, walk.double_support, walk.zmp_time / walk.step_time)

    def _feet_are_together(self) -> bool:
        other = relative(self.step.support, self.step.swing_end)
        return bool(np.allclose(other, (0.0, -2 * HIP_WIDTH * self.step.side, 0.0)))
