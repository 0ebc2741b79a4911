"""The settings that say which robots break, when, and how badly."""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

from simulator_node.truth import Player
from soccer_core.faults import RobotFault
from soccer_core.field import MAX_ROBOT_ID
from soccer_core.league import Color
from soccer_core.settings import BadInput, choose, setting

_TIME = r"\d+(?:\.\d*)?"
_ENTRY = re.compile(rf"(\S+) (\d{{1,9}}) (\D+?)(?: from ({_TIME}))?(?: to ({_TIME}))?", re.IGNORECASE | re.ASCII)
_EXAMPLE = "blue 3 kicker_dead from 10 to 25.5"


class ScheduledFault(NamedTuple):
    """A fault of one robot, between two times on the field's clock."""

    player: Player
    fault: RobotFault
    start: float = 0.0
    end: float = math.inf


@dataclass(frozen=True)
class FaultSettings:
    """Faults of single robots."""

    schedule: str = setting("", f"Faults to give, with commas between them, as in `{_EXAMPLE}`", fixed=True)
    rate: float = setting(0.0, "Random faults that each robot gets", "1/min", (0.0, 10.0))
    duration: float = setting(45.0, "Mean duration of a random fault", "s", (0.1, 86400.0))
    radio_loss: float = setting(0.7, "Share of its commands and replies that a lossy radio loses", "", (0.0, 1.0))
    wheel_strength: float = setting(0.5, "Share of its commanded speed that a weak wheel reaches", "", (0.0, 1.0))
    charge_rate: float = setting(0.1, "Share of the usual rate at which a slow kicker charges", "", (0.0, 1.0))
    battery_power: float = setting(
        0.5, "Share of top speed, acceleration and charging rate that a sagging battery leaves", "", (0.05, 1.0)
    )

    def __post_init__(self) -> None:
        parse_schedule(self.schedule)


def named_player(color: str, id: int) -> Player:
    """Returns the robot that a person named. Raises BadInput."""
    if not 0 <= id <= MAX_ROBOT_ID:
        raise BadInput(f"a robot's id must lie between 0 and {MAX_ROBOT_ID}, not {id}")
    return Player(Color(choose(color.strip(), [each.value for each in Color], "colour")), id)


def parse_schedule(text: str) -> list[ScheduledFault]:
    """Returns the faults in a text of entries `COLOR ID FAULT [from SECONDS] [to SECONDS]`. Raises BadInput."""
    entries = (" ".join(entry.split()) for entry in re.split(r"[,;\n]", text))
    return [_parse_entry(entry) for entry in entries if entry]


def _parse_entry(entry: str) -> ScheduledFault:
    if not (match := _ENTRY.fullmatch(entry)):
        raise BadInput(f"faults.schedule: cannot read {entry!r}; write each fault like {_EXAMPLE!r}")
    color, id, name, start, end = match.groups()
    try:
        player, kind = named_player(color, int(id)), RobotFault.named(name)
    except BadInput as error:
        raise BadInput(f"faults.schedule: {error}") from None
    fault = ScheduledFault(player, kind, float(start or 0), float(end or "inf"))
    if fault.end <= fault.start:
        raise BadInput(f"faults.schedule: {entry!r} must end after it starts")
    return fault
