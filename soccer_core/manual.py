"""The values for driving a robot by hand. Its velocity comes as ROS's own `Twist`."""

from typing import NamedTuple


class BallCommand(NamedTuple):
    """What a robot that is driven by hand is to do with the ball. The default is nothing."""

    kick_speed: float = 0.0  # m/s; zero is no kick
    chip: bool = False
    forced: bool = False  # fire now, rather than when the ball sensor trips
    dribble: float = 0.0  # the dribbler's torque, as a fraction of its maximum


class ManualRobots(NamedTuple):
    """Our robots that are driven by hand, and so take no part in the play."""

    ids: tuple[int, ...] = ()
