"""What strategy wants of each robot, what the planner commands, and what the robot answers."""

import math
from typing import NamedTuple

from soccer_core.geometry import ZERO, Pose, Vec

CHIP_ANGLE = math.radians(45)


class Kick(NamedTuple):
    """Describes a kick: along the ground, or a chip through the air."""

    speed: float  # at launch, in three dimensions
    chip: bool = False
    forced: bool = False  # fire now, rather than when the ball sensor trips


class Intent(NamedTuple):
    """Says what strategy wants of one robot, in the team frame. The default is to stand still.

    The planner turns it into a `Command` that is safe and legal.
    """

    id: int
    target: Vec | None = None  # None drives at `velocity` directly
    velocity: Vec = ZERO  # with a target, the velocity to have on arrival
    heading: float | None = None  # None keeps the current heading
    spin: float = 0.0  # how fast `heading` itself is turning
    max_speed: float | None = None
    kick: Kick | None = None
    dribble: float = 0.0  # the dribbler's torque, as a fraction of its maximum
    avoid_ball: float = 0.0  # gap to keep between hull and ball on the way, beyond what the rules ask
    plays_ball: bool = False  # may go to the ball at our restart, and may come hull to hull with opponents
    priority: int = 0  # a robot gives way to team-mates with a higher one
    role: str = ""


class Intents(NamedTuple):
    """Holds strategy's output for one world: the play's name, and an intent for each robot."""

    time: float  # of the world from which they were decided
    play: str = ""
    robots: tuple[Intent, ...] = ()


class Command(NamedTuple):
    """Tells one robot how to drive, kick and dribble. The default is to stop."""

    id: int
    velocity: Vec = ZERO  # forward and left when it arrives; the direction holds over the ground as the robot turns
    spin: float = 0.0  # angular velocity, anticlockwise
    kick: Kick | None = None
    dribble: float = 0.0  # the dribbler's torque, as a fraction of its maximum
    seen: Pose | None = None  # the robot's pose as the overhead cameras last measured it, in the team frame
    seen_age: float = 0.0  # from that measurement to the moment when this command acts


class Commands(NamedTuple):
    """Holds the planner's output for one world: a command for each robot."""

    run: int  # chosen at random at each start of the planner, so that a robot can tell a restart from a stale command
    sequence: int  # rises with each message of a run
    robots: tuple[Command, ...] = ()
    emergency_stop: bool = False

    @property
    def obeyed(self) -> tuple[Command, ...]:
        """Returns the commands that the robots carry out: in an emergency stop, each is replaced by a stop."""
        return tuple(Command(each.id) for each in self.robots) if self.emergency_stop else self.robots


class Feedback(NamedTuple):
    """Holds what one robot reports about itself. Simulators report only the ball sensor."""

    id: int
    has_ball: bool = False  # by the ball sensor in front of the dribbler
    kicker_ready: bool = True
    battery: float | None = None  # volts
    faults: str = ""
    loss: float = 0.0  # fraction of frames that went unacknowledged
    round_trip: float = 0.0  # from sending a frame to its acknowledgement


class Feedbacks(NamedTuple):
    """Holds the feedback of one or more robots."""

    robots: tuple[Feedback, ...] = ()
