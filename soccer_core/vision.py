"""What the cameras report. Overhead values are in the vision frame."""

from typing import NamedTuple

from soccer_core.field import Field
from soccer_core.geometry import ZERO, Pose, Vec
from soccer_core.models import BallModel


class BallDetection(NamedTuple):
    position: Vec
    confidence: float = 1.0


class RobotDetection(NamedTuple):
    id: int
    position: Vec
    heading: float | None  # a camera may fail to read it
    confidence: float = 1.0


class Detections(NamedTuple):
    """One picture from one overhead camera."""

    camera: int
    frame: int
    captured: float  # on that camera's clock
    sent: float  # on that camera's clock
    received: float  # on our monotonic clock
    balls: tuple[BallDetection, ...] = ()
    blue: tuple[RobotDetection, ...] = ()
    yellow: tuple[RobotDetection, ...] = ()


class Camera(NamedTuple):
    id: int
    position: Vec
    height: float


class Geometry(NamedTuple):
    field: Field
    cameras: tuple[Camera, ...] = ()
    ball_model: BallModel | None = None


class Sighting(NamedTuple):
    """The ball, as a robot's own camera sees it."""

    robot: int
    offset: Vec  # in the robot's frame: forward and left
    error: float  # one standard deviation
    age: float  # since the picture was taken


class Fix(NamedTuple):
    """Where a robot's own camera and odometry put it just now, in the team frame."""

    robot: int
    pose: Pose
    error: float  # of the position, one standard deviation
    sure: bool  # False while it is lost, or may be at the mirror image of this pose
    velocity: Vec = ZERO
    spin: float = 0.0
    ball: Vec | None = None  # if it is in the picture
