"""What strategy wants of each robot, what the planner commands, and what the robot answers."""

import math
from typing import NamedTuple

from soccer_core.geometry import ZERO, Pose, Vec

CHIP_ANGLE = math.radians(45)


class Kick(NamedTuple):
    speed: float  # at launch, in three dimensions
    chip: bool = False
    forced: bool = False  # fire now, rather than when the ball sensor trips


class Intent(NamedTuple):
    """One robot's wish, in the team frame. The planner makes it safe and legal. The default is to stand still."""

    id: int
    target: Vec | None = None  # None drives at `velocity` directly
    velocity: Vec = ZERO  # with a target, the velocity to have on arrival
    heading: float | None = None  # None keeps the present one
    spin: float = 0.0  # how fast `heading` itself is turning
    max_speed: float | None = None
    kick: Kick | None = None
    dribble: float = 0.0  # share of full torque
    avoid_ball: float = 0.0  # gap to keep between hull and ball on the way, beyond what the rules ask
    plays_ball: bool = False  # may go to the ball at our restart, and may come hull to hull with opponents
    priority: int = 0  # a robot gives way to team-mates with a higher one
    role: str = ""


class Intents(NamedTuple):
    time: float  # of the world that they answer
    play: str = ""
    robots: tuple[Intent, ...] = ()


class Command(NamedTuple):
    """One robot's order. The default is to stop."""

    id: int
    velocity: Vec = ZERO  # forward and left when it arrives; the direction holds over the ground as the robot turns
    spin: float = 0.0
    kick: Kick | None = None
    dribble: float = 0.0
    seen: Pose | None = None  # the overhead cameras' last pose, in the team frame
    seen_age: float = 0.0  # from that picture to the moment when this command acts


class Commands(NamedTuple):
    run: int  # drawn at each start of the planner, so that a robot can tell a restart from a stale command
    sequence: int
    robots: tuple[Command, ...] = ()
    emergency_stop: bool = False

    @property
    def obeyed(self) -> tuple[Command, ...]:
        """What the robots make of them: in an emergency stop, each is an order to stop."""
        return tuple(Command(each.id) for each in self.robots) if self.emergency_stop else self.robots


class Feedback(NamedTuple):
    """One robot's answer. Simulators report only the ball sensor."""

    id: int
    has_ball: bool = False
    kicker_ready: bool = True
    battery: float | None = None  # volts
    faults: str = ""
    loss: float = 0.0  # share of frames that went unacknowledged
    round_trip: float = 0.0


class Feedbacks(NamedTuple):
    robots: tuple[Feedback, ...] = ()
