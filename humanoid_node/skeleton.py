"""The links and joints of a NAO V5, and what its sensors report.

Offsets, masses, inertias and limits are Aldebaran's, as published in ROS's `nao_description` (naoV50). Each hand is
merged into its forearm, which leaves the paper's 22 joints. The shapes are our own. Axes are forward, left and up.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Triple = tuple[float, float, float]

CYCLE = 0.01  # s; the controller runs at 100 Hz
REPORT_CYCLES = 5  # between two reports of feedback
SIDES = LEFT, RIGHT = 1, -1  # a side is the sign of its y

NECK_HEIGHT = 0.1265  # m above the torso's origin
HIP_WIDTH, HIP_DROP = 0.05, 0.085  # m from the torso's origin to a hip, sideways and down
THIGH, TIBIA, ANKLE_HEIGHT = 0.1, 0.1029, 0.04511  # m
HEEL, TOE = 0.05, 0.1  # m behind and before the ankle
CAMERA_OFFSET, CAMERA_PITCH = (0.05071, 0.0, 0.01774), 0.692896  # the lower camera, on the head, in m and rad
CAMERA_FIELD_OF_VIEW = 1.0629  # rad, from left to right

X, Y, Z, ORIGIN = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0), (0.0, 0.0, 0.0)
HIP_AXIS = (0.0, math.sqrt(0.5), -math.sqrt(0.5))  # of the left HipYawPitch


class Motor(NamedTuple):
    """Holds the limits of a geared motor."""

    torque: float  # N m
    speed: float  # rad/s


class Mass(NamedTuple):
    """Holds a link's mass, its centre, and the moments of inertia about that centre."""

    kilograms: float
    centre: Triple
    inertia: Triple  # kg mm²


class BodyLink(NamedTuple):
    """Describes a link, and the joint that carries it and after which it is named."""

    name: str
    parent: str
    offset: Triple  # of the joint, on the parent
    axis: Triple
    limits: tuple[float, float]  # rad
    motor: Motor
    mass: Mass


class Primitive(NamedTuple):
    """Describes a shape on a link: a box between two corners, or with a radius a capsule between two points."""

    link: str
    start: Triple
    end: Triple
    radius: float = 0.0


class Senses(NamedTuple):
    """Holds all that the controller may read in one cycle."""

    angles: Array  # by the encoders, in the order of JOINTS
    gyro: Array  # rad/s about the torso's axes
    acceleration: Array  # m/s² along them; at rest it points up
    pressure: Array  # N under the left and the right sole


TORSO = Mass(1.04956, (-0.00413, 0.0, 0.04342), (3084, 2884, 1592))
_LEG_ROLL, _LEG_PITCH = Motor(3.348, 4.16174), Motor(3.023, 6.40239)
_YAW, _BEND = Motor(1.547, 8.26797), Motor(1.532, 7.19407)

# fmt: off
_HEAD = (
    BodyLink("HeadYaw", "Torso", (0, 0, NECK_HEIGHT), Z, (-2.08567, 2.08567), _YAW,
         Mass(0.07842, (0, 0, -0.02742), (16, 17, 6))),
    BodyLink("HeadPitch", "HeadYaw", ORIGIN, Y, (-0.671952, 0.514872), _BEND,
         Mass(0.60533, (-0.00112, 0, 0.05258), (958, 817, 985))),
)
_LEFT_ARM = (
    BodyLink("LShoulderPitch", "Torso", (0, 0.098, 0.1), Y, (-2.08567, 2.08567), Motor(1.329, 8.26797),
         Mass(0.09304, (-0.00165, -0.02663, 0.00014), (18, 14, 20))),
    BodyLink("LShoulderRoll", "LShoulderPitch", ORIGIN, Z, (-0.314159, 1.32645), Motor(1.7835, 7.19407),
         Mass(0.15777, (0.02455, 0.00563, 0.0033), (87, 275, 242))),
    BodyLink("LElbowYaw", "LShoulderRoll", (0.105, 0.015, 0), X, (-2.08567, 2.08567), _YAW,
         Mass(0.06483, (-0.02744, 0, -0.00014), (6, 27, 28))),
    BodyLink("LElbowRoll", "LElbowYaw", ORIGIN, Z, (-1.54462, -0.0349066), _BEND,
         Mass(0.26294, (0.0712, 0.0002, 0.0024), (93, 403, 398))),
)
_LEFT_LEG = (
    BodyLink("LHipYawPitch", "Torso", (0, HIP_WIDTH, -HIP_DROP), HIP_AXIS, (-1.14529, 0.740718), _LEG_ROLL,
         Mass(0.06981, (-0.00781, -0.01114, 0.02661), (23, 48, 50))),
    BodyLink("LHipRoll", "LHipYawPitch", ORIGIN, X, (-0.379435, 0.79046), _LEG_ROLL,
         Mass(0.14053, (-0.01549, 0.00029, -0.00515), (24, 61, 54))),
    BodyLink("LHipPitch", "LHipRoll", ORIGIN, Y, (-1.53589, 0.48398), _LEG_PITCH,
         Mass(0.38968, (0.00138, 0.00221, -0.05373), (510, 465, 301))),
    BodyLink("LKneePitch", "LHipPitch", (0, 0, -THIGH), Y, (-0.0923279, 2.11255), _LEG_PITCH,
         Mass(0.30142, (0.00453, 0.00225, -0.04936), (446, 388, 186))),
    BodyLink("LAnklePitch", "LKneePitch", (0, 0, -TIBIA), Y, (-1.18944, 0.922581), _LEG_PITCH,
         Mass(0.13416, (0.00045, 0.00029, 0.00685), (32, 68, 55))),
    BodyLink("LAnkleRoll", "LAnklePitch", ORIGIN, X, (-0.397761, 0.768992), _LEG_ROLL,
         Mass(0.17184, (0.02542, 0.0033, -0.03239), (87, 353, 413))),
)
_MIDDLE_SHAPES = (
    Primitive("Torso", (-0.055, -0.06, -0.02), (0.05, 0.06, 0.115)),
    Primitive("Torso", (-0.005, -0.01, -0.06), (-0.005, 0.01, -0.06), 0.04),
    Primitive("HeadPitch", (0, -0.008, 0.055), (0, 0.008, 0.055), 0.06),
)
_LEFT_SHAPES = (
    Primitive("LShoulderRoll", (0, 0.008, 0), (0.095, 0.015, 0), 0.028),
    Primitive("LElbowRoll", (0.01, 0, 0), (0.1, 0, 0), 0.025),
    Primitive("LHipPitch", (0, 0, -0.005), (0, 0, -0.085), 0.038),
    Primitive("LKneePitch", (0.003, 0, -0.005), (0, 0, -0.08), 0.036),
    Primitive("LAnkleRoll", (-HEEL, -0.035, -ANKLE_HEIGHT), (TOE, 0.045, -0.013)),
)
# fmt: on


def _right_name(name: str) -> str:
    return f"R{name[1:]}" if name.startswith("L") else name


def _mirrored(point: Triple) -> Triple:
    return point[0], -point[1], point[2]


def _right_link(link: BodyLink) -> BodyLink:
    """Returns the mirror image of a left link. A roll or a yaw keeps its axis, so its angles change sign."""
    name, parent, offset, axis, (low, high), motor, mass = link
    limits = (low, high) if name.endswith("Pitch") else (-high, -low)
    axis = (0.0, axis[1], -axis[2]) if axis == HIP_AXIS else axis
    mass = mass._replace(centre=_mirrored(mass.centre))
    return BodyLink(_right_name(name), _right_name(parent), _mirrored(offset), axis, limits, motor, mass)


LINKS = (*_HEAD, *_LEFT_ARM, *_LEFT_LEG, *map(_right_link, _LEFT_LEG), *map(_right_link, _LEFT_ARM))
SHAPES = (
    *_MIDDLE_SHAPES,
    *_LEFT_SHAPES,
    *(Primitive(_right_name(link), _mirrored(a), _mirrored(b), radius) for link, a, b, radius in _LEFT_SHAPES),
)
JOINTS = tuple(link.name for link in LINKS)  # in the order of UPennalizers 3.3
LOWEST, HIGHEST = np.array([link.limits for link in LINKS]).T

HEAD = slice(0, 2)
ARM = {LEFT: slice(2, 6), RIGHT: slice(18, 22)}
LEG = {LEFT: slice(6, 12), RIGHT: slice(12, 18)}

_TWINS = np.r_[HEAD, ARM[RIGHT], LEG[RIGHT], LEG[LEFT], ARM[LEFT]]
_MIRROR_SIGNS = np.array([1 if name.endswith("Pitch") else -1 for name in JOINTS])


def mirror(angles: Array) -> Array:
    """Returns the angles of the posture in which left and right are exchanged."""
    return angles[..., _TWINS] * _MIRROR_SIGNS
