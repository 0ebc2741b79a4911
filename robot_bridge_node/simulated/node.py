"""The bridge to a simulator, as a ROS node."""

import math
import time

from rclpy.node import Node

from robot_bridge_node.simulated.bridge import SILENCE, SimulatedBridge
from robot_bridge_node.simulated.settings import SimulatedBridgeSettings
from soccer_core.game import GameState
from soccer_core.league import Color
from soccer_core.orders import Command, Commands, Feedback
from soccer_ros import Health, Part, Watch, declare, every, publisher, run, subscribe, topics
from soccer_ros.health import PATIENCE
from soccer_wire import BadPacket, simulation, udp

FAREWELLS = 3  # last stops to a team of robots, since any one may be lost


class SimulatedBridgeNode(Node):
    """Sends commands to a simulator's robots, and publishes their ball sensors."""

    def __init__(self) -> None:
        super().__init__("robot_bridge")
        settings = declare(self, SimulatedBridgeSettings)
        host = udp.resolve(settings.simulator_address)
        self._addresses = {Color.BLUE: (host, settings.blue_port), Color.YELLOW: (host, settings.yellow_port)}
        self._address: tuple[str, int] | None = None  # until the referee node has said which colour we are
        self._unanswered_since = math.inf
        self._bridge = SimulatedBridge()
        self._socket = udp.sender()
        self._health = Health(self, "commands", self._parts)
        self._send_feedback = publisher(self, topics.FEEDBACK)
        subscribe(self, topics.GAME_STATE, self._on_game)
        subscribe(self, topics.COMMANDS, self._on_commands)
        Watch(self, self._socket, self._on_answers)
        every(self, SILENCE / 2, lambda: self._send(self._bridge.watch(time.monotonic())))

    def destroy_node(self) -> None:
        self._take_leave()
        super().destroy_node()

    def _on_game(self, game: GameState) -> None:
        if self._addresses[game.color] != self._address:
            self._take_leave()
            self._address = self._addresses[game.color]

    def _take_leave(self) -> None:
        for _ in range(FAREWELLS):
            self._send(self._bridge.stop(time.monotonic()))

    def _on_commands(self, commands: Commands) -> None:
        with self._health:
            relayed = self._bridge.relay(commands, time.monotonic())
            if relayed is None:
                self._health.dropped("old or repeated commands")
            else:
                self._send(relayed)

    def _send(self, commands: list[Command]) -> None:
        if commands and self._address:
            udp.send(self._socket, simulation.encode_commands(commands), self._address)
            self._unanswered_since = min(self._unanswered_since, time.monotonic())

    def _on_answers(self) -> None:
        robots: list[Feedback] = []
        for datagram in udp.drain(self._socket):
            try:
                answer = simulation.decode_answer(datagram.data)
            except BadPacket as fault:
                self._health.dropped(fault)
                continue
            self._unanswered_since = math.inf
            robots += answer.robots
            for error in answer.errors:
                self._health.warn(f"the simulator says: {error}", "simulator")
        if feedbacks := self._bridge.report(robots, time.monotonic()):
            self._send_feedback(feedbacks)

    def _parts(self) -> list[Part]:
        problem = ""
        if self._address and (waited := time.monotonic() - self._unanswered_since) >= PATIENCE:
            problem = f"no answer from a simulator at {self._address[0]}:{self._address[1]} for {waited:.0f} s"
            self._health.warn(problem, "answer")
        return [Part("simulator", problem)]


if __name__ == "__main__":
    run(SimulatedBridgeNode)
