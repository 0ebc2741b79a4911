"""From the feet's poses to the legs' angles, and from the angles to where the soles and the camera are."""

import math

import numpy as np

from humanoid_node.skeleton import (
    ANKLE_HEIGHT,
    CAMERA_OFFSET,
    CAMERA_PITCH,
    HEAD,
    HIP_DROP,
    HIP_WIDTH,
    LEFT,
    LEG,
    LINKS,
    RIGHT,
    SIDES,
    THIGH,
    TIBIA,
    Array,
    Triple,
    Y,
)
from soccer_core.geometry import Pose, clamp

MIN_OUTWARD = 0.001  # rad; feet that point outward by less need no correction


def rotation(axis: Triple, angle: float) -> Array:
    """Returns the matrix of a rotation about a unit axis, by Rodrigues' formula."""
    (x, y, z), cos, sin = axis, math.cos(angle), math.sin(angle)
    rest = 1 - cos
    return np.array(
        [
            [cos + x * x * rest, x * y * rest - z * sin, x * z * rest + y * sin],
            [y * x * rest + z * sin, cos + y * y * rest, y * z * rest - x * sin],
            [z * x * rest - y * sin, z * y * rest + x * sin, cos + z * z * rest],
        ]
    )


def _chain_end(angles: Array, chain: slice, tip: Triple) -> tuple[Array, Array]:
    """Returns the position of a point on a chain's last link, and that link's rotation, in the torso's frame."""
    point, turned = np.zeros(3), np.eye(3)
    for link, angle in zip(LINKS[chain], angles[chain].tolist(), strict=True):
        point, turned = point + turned @ link.offset, turned @ rotation(link.axis, angle)
    return point + turned @ tip, turned


def sole_position(angles: Array, side: int) -> Array:
    """Returns the point of a sole under its ankle, in the torso's frame."""
    return _chain_end(angles, LEG[side], (0.0, 0.0, -ANKLE_HEIGHT))[0]


def camera_pose(angles: Array) -> tuple[Array, Array]:
    """Returns the camera's position and rotation in the torso's frame. It looks along its own x."""
    point, head = _chain_end(angles, HEAD, CAMERA_OFFSET)
    return point, head @ rotation(Y, CAMERA_PITCH)


def leg_angles(feet: dict[int, Pose], depths: dict[int, float]) -> list[float]:
    """Returns the twelve angles that put level soles at these poses, so far below an upright torso's origin.

    One motor turns both hips, so only the angle between the feet can be chosen, and not each one's heading. A foot
    that points outward by ψ needs HipYawPitch = −2 atan(tan ψ / √2), which one more pass corrects for the hips' roll.
    """
    outward = (feet[LEFT].heading - feet[RIGHT].heading) / 2
    yaw_pitch = -2 * math.atan(math.tan(outward) / math.sqrt(2))
    if outward > MIN_OUTWARD:
        left, right = (_foot_heading(side, *_one_leg(side, feet[side], depths[side], yaw_pitch)[:2]) for side in SIDES)
        yaw_pitch *= 2 * outward / (left - right)
    return [angle for side in SIDES for angle in _one_leg(side, feet[side], depths[side], yaw_pitch)]


def _foot_heading(side: int, yaw_pitch: float, roll: float) -> float:
    """Returns the heading of a level foot, which is at right angles to the knee's axis."""
    x, y, _ = rotation(LINKS[LEG[side]][0].axis, yaw_pitch) @ (0.0, math.cos(roll), math.sin(roll))
    return math.atan2(-x, y)


def _one_leg(side: int, foot: Pose, depth: float, yaw_pitch: float) -> tuple[float, ...]:
    """Returns a leg's six angles. Hip and knee reach the ankle by the law of cosines; the ankle levels the sole."""
    pelvis = rotation(LINKS[LEG[side]][0].axis, yaw_pitch)
    x, y, z = (np.array([foot.x, foot.y - side * HIP_WIDTH, HIP_DROP + ANKLE_HEIGHT - depth]) @ pelvis).tolist()
    knee = math.acos(clamp((x * x + y * y + z * z - THIGH**2 - TIBIA**2) / (2 * THIGH * TIBIA), -1.0, 1.0))
    roll = math.atan2(y, -z)
    pitch = -math.atan2(x, math.hypot(y, z)) - math.atan2(TIBIA * math.sin(knee), THIGH + TIBIA * math.cos(knee))
    up_x, up_y, up_z = pelvis[2].tolist()  # the vertical in the pelvis's frame, and then after the hip's roll
    up_y, up_z = up_y * math.cos(roll) + up_z * math.sin(roll), up_z * math.cos(roll) - up_y * math.sin(roll)
    return yaw_pitch, roll, pitch, knee, math.atan2(up_x, up_z) - pitch - knee, -math.asin(up_y)
