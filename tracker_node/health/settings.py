"""The settings of the health monitor, and the abilities that a user declares."""

import re
from dataclasses import dataclass
from functools import lru_cache

from soccer_core.field import MAX_ROBOT_ID
from soccer_core.settings import BadInput, setting

_IDS = {str(id): id for id in range(MAX_ROBOT_ID + 1)}


@dataclass(frozen=True)
class HealthSettings:
    """How broken robots are found. What is declared missing holds even when `enabled` is off."""

    enabled: bool = setting(True, "Find broken robots; if not, every robot is taken to work")
    no_kicker: str = setting("", "Ids of the robots that cannot kick, as in `0,3`")
    no_chip: str = setting("", "Ids of the robots that cannot chip")
    no_dribbler: str = setting("", "Ids of the robots that cannot dribble")
    no_ball_sensor: str = setting("", "Ids of the robots whose ball sensor is missing, or is not to be believed")
    response_time: float = setting(
        0.35, "Longest that a sound robot takes to move 2.5 cm, beyond the measured delay", "s", (0.1, 5.0)
    )
    charge_time: float = setting(3.0, "Longest that a sound kicker takes to recharge", "s", (0.1, 60.0))
    retry_time: float = setting(
        15.0, "Wait before a failed kicker or dribbler is tried again; it doubles with each failure", "s", (1.0, 600.0)
    )

    def __post_init__(self) -> None:
        for name in ("no_kicker", "no_chip", "no_dribbler", "no_ball_sensor"):
            try:
                listed_ids(getattr(self, name))
            except KeyError:
                wrong = getattr(self, name)
                raise BadInput(
                    f"health.{name} must list ids from 0 to {MAX_ROBOT_ID}, as in 0,3, not {wrong!r}"
                ) from None


@lru_cache(maxsize=16)
def listed_ids(text: str) -> frozenset[int]:
    """Returns the ids in "0,3", or in a YAML list that has been turned into text. Raises KeyError for anything else."""
    return frozenset(_IDS[word] for word in re.findall(r"[^\s,;'\"\[\]]+", text))
