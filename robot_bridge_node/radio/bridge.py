"""The whole team's commands as packets for one base station. Nothing comes back."""

import math
from collections import Counter

from robot_bridge_node.gate import TIMEOUT, StallGate, absurdity
from robot_bridge_node.kicker import power
from robot_bridge_node.settings import RadioSettings
from soccer_core.field import MAX_ROBOT_ID
from soccer_core.orders import Command, Commands
from soccer_wire.radio import FORMATS, Order

PERIOD = 0.02  # call `idle` this often


class Radio:
    """A robot that has once been commanded is told to stop whenever it has no fresh command."""

    def __init__(self, settings: RadioSettings | None = None) -> None:
        self.settings = settings or RadioSettings()
        self.gate = StallGate()
        self.refusal = ""  # why the last commands stopped a robot
        self._known: set[int] = set()
        self._forcing: set[int] = set()
        self._commanded = -math.inf

    def command(self, commands: Commands, now: float) -> bytes:
        """Each command goes on air once: these packets have no sequence, so a repeat could kick twice."""
        if not self.gate.admit(commands, now):
            return b""
        self._commanded, self.refusal = now, ""
        counts = Counter(each.id for each in commands.robots if 0 <= each.id <= MAX_ROBOT_ID)
        self._known.update(counts)
        orders = {}
        for command in commands.robots:
            if refusal := absurdity(command) or ("" if counts[command.id] == 1 else "a bad or repeated id"):
                self.refusal = f"robot {command.id}: {refusal}"
            elif not commands.emergency_stop:
                orders[command.id] = self._order(command)
        return FORMATS[self.settings.format]([orders.get(id, Order(id)) for id in sorted(self._known)])

    def idle(self, now: float) -> bytes:
        """Stops, once commands have ceased."""
        return self.stop() if now + PERIOD > self._commanded + TIMEOUT else b""

    def stop(self) -> bytes:
        return FORMATS[self.settings.format]([Order(id) for id in sorted(self._known)])

    def _order(self, command: Command) -> Order:
        id, velocity, spin, kick, dribble, *_ = command
        spent = id in self._forcing
        if kick and kick.forced:
            self._forcing.add(id)
        else:
            self._forcing.discard(id)
        if kick is None or (kick.forced and spent):
            return Order(id, velocity, spin, dribble=dribble)
        return Order(id, velocity, spin, power(kick, self.settings.kicker), kick.chip, kick.forced, dribble)
