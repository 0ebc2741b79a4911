"""What each of our robots is able to do."""

from typing import NamedTuple


class RobotHealth(NamedTuple):
    """The abilities of one of our robots. The default is a robot on which everything works."""

    id: int
    drives: bool = True
    kicks: bool = True  # straight, along the ground
    chips: bool = True
    dribbles: bool = True
    senses_ball: bool = True  # without a ball sensor that can be trusted, a kick has to be forced
    reason: str = ""  # why an ability is missing, for people to read
