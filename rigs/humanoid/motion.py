"""Trials of one humanoid's motion, without its camera. The seed chooses the carpet and the sensors' errors."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from humanoid_node.body.physics import HumanoidPhysics
from humanoid_node.motion.controller import Activity, MotionController
from humanoid_node.motion.walk import STILL, Walk
from humanoid_node.settings import BalanceSettings, MotionSettings
from humanoid_node.skeleton import CYCLE, HIP_WIDTH
from soccer_core.field import DIVISION_B
from soccer_core.geometry import ZERO, Pose, Vec, polar, wrap

OUT_OF_THE_WAY = Vec(0.0, -2.8)  # where the ball lies
FALLEN_TILT, STANDING_TILT, STANDING_HEIGHT = 0.8, 0.15, 0.29  # rad, rad and m, by the truth
PUSH_TIME = 0.1  # s
FELLING_FORCE, FELLING_TIME = 25.0, 0.3  # N and s
TIME_LIMIT = 40.0  # s


class MotionRig:
    """Runs a robot and its motion controller in lock-step."""

    def __init__(self, seed: int = 0, settings: MotionSettings | None = None) -> None:
        self.settings = settings = settings or MotionSettings()
        self.physics = HumanoidPhysics(DIVISION_B, 1, seed)
        self.physics.place_ball(OUT_OF_THE_WAY)
        self.body = self.physics.robots[0]
        self.body.place(Pose(), Walk(settings).angles(), settings.walk.torso_height)
        for _ in range(30):
            self.physics.step()
        self.controller = MotionController(settings, self.body.sense())
        self.turned = 0.0  # the true heading, not wrapped
        self.has_fallen = False

    @property
    def stands(self) -> bool:
        """Whether it is upright on its feet, and knows it."""
        is_upright = self.body.tilt < STANDING_TILT and self.body.height > STANDING_HEIGHT
        return is_upright and self.controller.activity is Activity.WALKING

    def run(
        self, seconds: float, velocity: Pose = STILL, kick: int | None = None, until: Callable[[], bool] = lambda: False
    ) -> float:
        """Obeys one command for so long, or until the condition holds, and returns the time that this took."""
        for cycle in range(round(seconds / CYCLE)):
            if until():
                return cycle * CYCLE
            self.body.actuate(self.controller.update(self.body.sense(), velocity, kick))
            self.physics.step()
            self.turned += wrap(self.body.pose.heading - self.turned)
            self.has_fallen |= self.body.tilt > FALLEN_TILT
        return seconds

    def push(self, force: Vec, seconds: float, velocity: Pose = STILL) -> None:
        """Pushes the torso for so long."""
        self.body.push(force)
        self.run(seconds, velocity)
        self.body.push(ZERO)


def walking_speed(seed: int, axis: int, distance: float) -> float | None:
    """Returns the mean speed from standing over a distance along x, y or the heading, or None if it falls.

    It then has to stop. Odd seeds go right and clockwise.
    """
    rig, sign = MotionRig(seed), -1 if axis and seed % 2 else 1

    def progress() -> float:
        return sign * (*rig.body.pose[:2], rig.turned)[axis]

    flat_out = Pose(*(10.0 * sign * (index == axis) for index in range(3)))
    time = rig.run(TIME_LIMIT, flat_out, until=lambda: rig.has_fallen or progress() >= distance)
    speed = progress() / time
    rig.run(1.5)
    return None if rig.has_fallen else speed


def bears_push(seed: int, impulse: float, feedback: bool) -> bool:
    """Returns whether it stays up after a push of so many N s at full speed, at a random moment and from any side."""
    random, velocity = np.random.default_rng(seed), Pose(0.2)
    rig = MotionRig(seed, MotionSettings(balance=BalanceSettings(enabled=feedback)))
    rig.run(random.uniform(1.0, 1.5), velocity)
    rig.push(polar(random.uniform(0, math.tau), impulse / PUSH_TIME), PUSH_TIME, velocity)
    rig.run(2.5, velocity, until=lambda: rig.has_fallen)
    return not rig.has_fallen


def get_up_time(seed: int, onto_front: bool, slowly: bool = False) -> float | None:
    """Fells a walking robot, and returns how long it takes to get up, or None if its first attempt fails."""
    random, rig = np.random.default_rng(seed), MotionRig(seed)
    controller = rig.controller
    rig.run(random.uniform(0.5, 1.0), Pose(0.1))
    rig.push(polar(random.uniform(-0.4, 0.4), FELLING_FORCE if onto_front else -FELLING_FORCE), FELLING_TIME)
    controller.failed_get_ups = int(slowly)
    rig.run(3.0, until=lambda: controller.activity is Activity.GETTING_UP)
    if not rig.has_fallen or (controller.attitude.pitch > 0) != onto_front:
        return None
    time = rig.run(TIME_LIMIT, until=lambda: controller.activity is not Activity.GETTING_UP)
    rig.run(1.5, Pose(0.1))  # it has to walk on
    return time if rig.stands else None


class KickResult(NamedTuple):
    """Holds the ball's velocity soon after a kick, and whether the robot stayed up."""

    velocity: Vec
    stands: bool


def kick(seed: int, side: int, distance: float = 0.16) -> KickResult:
    """Kicks a ball that lies so far before that foot's ankle."""
    rig = MotionRig(seed)
    rig.physics.place_ball(Vec(distance - rig.settings.walk.torso_forward, side * HIP_WIDTH))
    rig.run(1.5, kick=side)
    velocity = rig.physics.ball_velocity
    rig.run(1.5)
    return KickResult(velocity, rig.stands and not rig.has_fallen)
