"""The link to a radio base station, in the packets of one of two teams."""

from collections.abc import Sequence

from robot_bridge_node.kicker import power
from robot_bridge_node.link import Link
from robot_bridge_node.settings import RadioSettings
from soccer_core.orders import Command
from soccer_wire.radio import FORMATS, Order


class BaseStationLink(Link):
    """Packs the whole team's commands for one base station. The papers define no reply."""

    settings: RadioSettings

    def encode(self, commands: Sequence[Command], now: float) -> bytes:
        """Returns the packets in the format that the settings name."""
        return FORMATS[self.settings.format]([self._order(each) for each in commands])

    def _order(self, command: Command) -> Order:
        id, velocity, spin, kick, dribble, *_ = command
        if kick is None:
            return Order(id, velocity, spin, dribble=dribble)
        return Order(id, velocity, spin, power(kick, self.settings.kicker), kick.chip, kick.forced, dribble)
