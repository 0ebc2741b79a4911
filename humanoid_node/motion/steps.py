"""The step controller (UPennalizers 3.1.1): places the next foot by the commanded velocity, within the limits."""

import math
from typing import NamedTuple

from humanoid_node.motion.poses import between, compose
from humanoid_node.settings import StepLimits
from humanoid_node.skeleton import HEEL, HIP_WIDTH
from soccer_core.geometry import Pose, clamp


class Footstep(NamedTuple):
    """Describes one step: one foot supports, while the other swings. Poses are those of the ankles on the ground."""

    side: int  # of the support foot
    support: Pose
    swing_start: Pose
    swing_end: Pose

    @property
    def torso_start(self) -> Pose:
        """The torso's pose at the start, which is half way between the feet."""
        return between(self.support, self.swing_start, 0.5)

    @property
    def torso_end(self) -> Pose:
        """Likewise at the end."""
        return between(self.support, self.swing_end, 0.5)


def limit_stride(wanted: Pose, last: Pose, limits: StepLimits) -> Pose:
    """Returns a stride near `wanted` that may follow `last`. A stride is how far the body moves in one step.

    The legs cannot reach all three limits at once, so together they bound an ellipsoid.
    """
    x = clamp(wanted.x, -limits.backward, limits.forward)
    y = clamp(wanted.y, -limits.sideways, limits.sideways)
    turn = clamp(wanted.heading, -limits.turn, limits.turn)
    excess = math.hypot(x / (limits.forward if x > 0 else limits.backward), y / limits.sideways, turn / limits.turn)
    x, y, turn = (each / max(1.0, excess) for each in (x, y, turn))
    return Pose(
        clamp(x, last.x - limits.change, last.x + limits.change),
        clamp(y, last.y - limits.change, last.y + limits.change),
        clamp(turn, last.heading - limits.turn_change, last.heading + limits.turn_change),
    )


def next_step(last: Footstep, stride: Pose, limits: StepLimits) -> Footstep:
    """Returns the step after `last`, in which the feet exchange their parts.

    The feet can neither cross nor point inward. So the foot on the side to which the body moves or turns goes twice
    the stride, and the other only closes up. Feet that point outward stand wider, or their heels would overlap.
    """
    swing = last.side
    angle = clamp(2 * swing * stride.heading, 0.0, limits.widest_angle)
    gap = max(2 * swing * stride.y, 2 * HEEL * math.sin(angle / 2))
    gap = min(gap, limits.widest_stance - 2 * HIP_WIDTH)
    half = Pose(0.0, swing * HIP_WIDTH, swing * angle / 2)
    middle = compose(compose(last.swing_end, half), Pose(stride.x, swing * gap, swing * angle / 2))
    return Footstep(-swing, last.swing_end, last.support, compose(middle, Pose(0.0, swing * HIP_WIDTH)))
