"""Stands in for the game controller, for practice."""

from referee_node.phases import PHASES, PLACEMENTS
from referee_node.settings import RefereeSettings
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color, RefereePacket, Stage, TeamInfo
from soccer_core.settings import BadInput, choose
from soccer_wire.packets import FARTHEST


class ManualReferee:
    """Repeats the last command that a person gave, and HALT until then."""

    def __init__(self, settings: RefereeSettings, now: float) -> None:
        self._settings = settings
        self._packet = RefereePacket(now, Stage.NORMAL_FIRST_HALF, Call.HALT, 0, now, source="manual")

    def give(self, name: str, placement: Vec, now: float) -> None:
        """Takes a command by its league name. Raises BadInput.

        `placement` is in the vision frame, and counts only for ball placement.
        """
        call = Call[choose(name.strip(), Call.__members__, "referee command")]
        placing = PHASES[Color.BLUE].get(call) in PLACEMENTS
        if placing and not placement.length < FARTHEST:
            raise BadInput(f"the ball cannot be placed at ({placement.x}, {placement.y}); give metres")
        counter, target = self._packet.call_counter + 1, placement if placing else None
        self._packet = self._packet._replace(call=call, call_counter=counter, call_time=now, placement=target)

    def packet(self, now: float) -> RefereePacket:
        """Returns what a game controller would broadcast just now."""
        us = TeamInfo(self._settings.team_name, keeper=max(self._settings.keeper, 0))
        blue, yellow = (us, TeamInfo()) if self._settings.color == Color.BLUE else (TeamInfo(), us)
        return self._packet._replace(time=now, blue=blue, yellow=yellow)
