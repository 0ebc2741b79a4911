"""The tracker's estimate of the field, in the team frame, at the moment when the next command will act."""

from enum import Enum
from typing import NamedTuple

from soccer_core.field import Field
from soccer_core.geometry import ZERO, Pose, Rect, Vec
from soccer_core.health import RobotHealth
from soccer_core.models import BallModel, Limits


class BallState(str, Enum):
    """How the ball moves, which decides the model that predicts it."""

    ROLLING = "rolling"  # or at rest
    SLIDING = "sliding"
    FLYING = "flying"
    HELD = "held"


class Ball(NamedTuple):
    """The tracked ball."""

    position: Vec
    velocity: Vec = ZERO  # over the ground
    state: BallState = BallState.ROLLING
    roll_speed: float = 0.0  # a sliding ball starts to roll at this speed
    height: float = 0.0  # of its underside
    climb: float = 0.0  # vertical speed
    bounces: int = 0  # since it was chipped
    confidence: float = 1.0
    unseen: float = 0.0  # time since a camera or a ball sensor last had it


class Robot(NamedTuple):
    """A tracked robot, of either team."""

    id: int
    position: Vec
    heading: float = 0.0
    velocity: Vec = ZERO
    spin: float = 0.0
    has_ball: bool = False  # by its ball sensor where it reports one, else by sight
    confidence: float = 1.0
    seen: Pose = Pose()  # where the cameras last had it, with no prediction
    seen_age: float = 0.0  # from that camera frame to the world's time


class World(NamedTuple):
    """All that the tracker knows at one moment."""

    time: float  # on the tracker's monotonic clock
    field: Field
    ball: Ball | None = None  # None until one has been seen; a lost ball keeps its last place
    friends: tuple[Robot, ...] = ()  # by id
    foes: tuple[Robot, ...] = ()  # by id
    ball_model: BallModel = BallModel()
    limits: Limits = Limits()
    delay: float = 0.0  # measured, from sending a command to receiving the first camera frame that shows it
    lost: tuple[int, ...] = ()  # in blackout mode, our robots that do not know where they are
    health: tuple[RobotHealth, ...] = ()  # by id; only those of our robots that lack an ability
    region: Rect | None = None  # on a shared field, the part that we may use
    parked: tuple[Robot, ...] = ()  # our robots that stand beside the field: obstacles, but no players
