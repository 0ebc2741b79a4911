"""The humanoids' behaviour, as a ROS node."""

import random
import time

from rclpy.node import Node

from humanoid_node.behavior.team import HumanoidTeam
from humanoid_node.settings import BehaviorSettings
from soccer_core.game import GameState, Phase
from soccer_core.orders import Commands, Intents
from soccer_core.vision import Geometry
from soccer_ros import Health, declare, every, latest, publisher, run, subscribe, topics

PERIOD = 0.05  # s


class BehaviorNode(Node):
    """Turns the humanoids' fixes and feedback into their commands."""

    def __init__(self) -> None:
        super().__init__("behavior")
        self._team = team = HumanoidTeam(settings=declare(self, BehaviorSettings))
        self._run, self._sequence = random.getrandbits(16), 0
        self._health = Health(self)
        self._game, self._stop = latest(self, topics.GAME_STATE, GameState()), latest(self, topics.EMERGENCY_STOP)
        self._send_commands, self._send_intents = publisher(self, topics.COMMANDS), publisher(self, topics.INTENTS)
        subscribe(self, topics.GEOMETRY, self._on_geometry)
        subscribe(self, topics.FIXES, lambda fix: team.hear_fix(fix, time.monotonic()))
        subscribe(self, topics.FEEDBACK, team.hear_feedback)
        every(self, PERIOD, self._decide)

    def _on_geometry(self, geometry: Geometry) -> None:
        self._team.field = geometry.field

    def _decide(self) -> None:
        now, self._sequence = time.monotonic(), self._sequence + 1
        with self._health:
            commands = self._team.decide(now, self._game.value.phase is Phase.RUNNING)
            self._send_commands(Commands(self._run, self._sequence, commands, self._stop.value))
            self._send_intents(Intents(now, "humanoids", self._team.intents))


if __name__ == "__main__":
    run(BehaviorNode)
