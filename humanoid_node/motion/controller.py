"""Chooses between walking, kicking, falling and getting up, and gives the joints their targets."""

from collections.abc import Iterator
from enum import Enum

from humanoid_node.motion.attitude import Attitude
from humanoid_node.motion.balance import Balance
from humanoid_node.motion.keyframes import Keyframe, Keyframes, built_in, mirrored, play
from humanoid_node.motion.odometry import LegOdometry
from humanoid_node.motion.walk import STILL, Walk
from humanoid_node.settings import MotionSettings
from humanoid_node.skeleton import LEFT, Array, Senses
from soccer_core.geometry import Pose

STAND_TIME = 0.3  # s in which it takes up the walk's posture, in a fall and after a keyframe motion
STANDING_LOAD = 25.0  # N, half its weight; with less on its soles it has not got up


class Activity(str, Enum):
    """Names what the body is doing."""

    WALKING = "walking"  # or standing
    KICKING = "kicking"
    FALLEN = "fallen"
    GETTING_UP = "getting up"


class MotionController:
    """Runs at 100 Hz on the encoders, the IMU and the soles' pressure alone. `senses` are those of a robot at rest."""

    def __init__(self, settings: MotionSettings, senses: Senses) -> None:
        self.activity = Activity.WALKING
        self.attitude, self.odometry = Attitude(senses.acceleration), LegOdometry()
        self.failed_get_ups = 0  # since it last stood
        self._settings = settings
        self._walk, self._balance = Walk(settings), Balance(settings)
        self._motion: Iterator[Array] = iter(())
        self._angles = senses.angles

    @property
    def is_upright(self) -> bool:
        """Whether it is on its feet."""
        return self.activity in (Activity.WALKING, Activity.KICKING)

    def update(self, senses: Senses, velocity: Pose = STILL, kick_side: int | None = None) -> Array:
        """Returns the joints' targets. With no velocity it stands; with a `kick_side` it stops and then kicks."""
        attitude = self.attitude
        attitude.update(senses)
        self.odometry.update(senses, attitude.rotation, self.is_upright)
        if self.is_upright and attitude.tilt > self._settings.fall_tilt:
            self._fall()
        elif self.activity is Activity.WALKING and kick_side and self._walk.is_standing:
            kick = built_in("kick_left")
            self._start(Activity.KICKING, kick if kick_side == LEFT else mirrored(kick))
        if self.activity is Activity.WALKING:
            leans = self._settings.balance.enabled and attitude.tilt > self._settings.balance.stop_tilt
            self._angles = self._walk.advance(None if leans or kick_side or velocity == STILL else velocity)
        elif (angles := next(self._motion, None)) is not None:
            self._angles = angles
        else:
            self._end_motion(senses)
        if not self.is_upright:
            return self._angles.copy()
        return self._angles + self._balance.corrections(attitude.roll, attitude.pitch, senses)

    def _fall(self) -> None:
        """Takes up the standing posture, with the arms in, and waits for the body to come to rest."""
        stand = Walk(self._settings).angles()
        self._start(Activity.FALLEN, (Keyframe(STAND_TIME, stand), Keyframe(self._settings.rest_time, stand)))

    def _end_motion(self, senses: Senses) -> None:
        """Goes on from a finished keyframe motion. After a failure it gets up slowly (UPennalizers 3.3)."""
        if self.activity is Activity.FALLEN:
            frames = built_in("get_up_front" if self.attitude.pitch > 0 else "get_up_back")
            self._start(Activity.GETTING_UP, frames, self._settings.slowness if self.failed_get_ups else 1.0)
        elif self.attitude.tilt < self._settings.fall_tilt and senses.pressure.sum() > STANDING_LOAD:
            self.activity, self.failed_get_ups = Activity.WALKING, 0
        else:
            self.failed_get_ups += self.activity is Activity.GETTING_UP
            self._fall()

    def _start(self, activity: Activity, frames: Keyframes, slowness: float = 1.0) -> None:
        """Drops any step that is under way, and starts a keyframe motion that ends in the walk's posture."""
        self.activity, self._walk = activity, Walk(self._settings)
        self._motion = play((*frames, Keyframe(STAND_TIME, self._walk.angles())), self._angles, slowness)
