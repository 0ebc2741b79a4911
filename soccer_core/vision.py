"""What the cameras report. Overhead values are in the vision frame."""

from typing import NamedTuple

from soccer_core.field import Field
from soccer_core.geometry import ZERO, Pose, Vec
from soccer_core.models import BallModel


class BallDetection(NamedTuple):
    """Holds one ball that an overhead camera detected, with a confidence from 0 to 1."""

    position: Vec
    confidence: float = 1.0


class RobotDetection(NamedTuple):
    """Holds one robot that an overhead camera detected, with a confidence from 0 to 1."""

    id: int
    position: Vec
    heading: float | None  # a camera may fail to read it
    confidence: float = 1.0


class Detections(NamedTuple):
    """Holds all that one overhead camera detected in one frame."""

    camera: int
    frame: int  # the frame's number
    captured: float  # on that camera's clock
    sent: float  # on that camera's clock
    received: float  # on our monotonic clock
    balls: tuple[BallDetection, ...] = ()
    blue: tuple[RobotDetection, ...] = ()
    yellow: tuple[RobotDetection, ...] = ()


class Camera(NamedTuple):
    """Says where an overhead camera hangs."""

    id: int
    position: Vec
    height: float


class Geometry(NamedTuple):
    """Holds the field's dimensions, the overhead cameras' positions and, if vision sends one, the ball model."""

    field: Field
    cameras: tuple[Camera, ...] = ()
    ball_model: BallModel | None = None


class Sighting(NamedTuple):
    """Holds the ball's position relative to a robot, as measured by that robot's on-board camera."""

    robot: int
    offset: Vec  # in the robot's frame: forward and left
    error: float  # one standard deviation
    age: float  # since the image was captured


class Fix(NamedTuple):
    """Holds a robot's current pose in the team frame, as estimated from its on-board camera and odometry."""

    robot: int
    pose: Pose
    error: float  # of the position, one standard deviation
    sure: bool  # False while it is lost, or may be at this pose rotated by 180° about the field's centre
    velocity: Vec = ZERO
    spin: float = 0.0
    ball: Vec | None = None  # the ball's position, if it is in the image
