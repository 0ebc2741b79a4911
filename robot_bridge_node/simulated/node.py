"""The bridge to a simulator, as a ROS node."""

from rclpy.node import Node

from robot_bridge_node.simulated.link import SimulatorLink
from robot_bridge_node.simulated.settings import SimulatedBridgeSettings
from robot_bridge_node.udp_port import UdpPort
from robot_bridge_node.wiring import BridgeWiring
from soccer_core.game import GameState
from soccer_core.league import Color
from soccer_ros import Watch, declare, run, subscribe, topics
from soccer_wire import udp


class SimulatedBridgeNode(Node):
    """Sends commands to the simulator's port for our colour, and publishes the robots' ball sensors."""

    def __init__(self) -> None:
        super().__init__("robot_bridge")
        settings = declare(self, SimulatedBridgeSettings)
        host = udp.resolve(settings.simulator_address)
        self._addresses = {Color.BLUE: (host, settings.blue_port), Color.YELLOW: (host, settings.yellow_port)}
        self._link, self._port = SimulatorLink(), UdpPort()  # it has no address until the referee node names our colour
        self._wiring = BridgeWiring(self, "simulator", self._link, self._port)
        subscribe(self, topics.GAME_STATE, self._on_game)
        self._watch = Watch(self, self._port.socket, self._wiring.receive, direct=True)

    def destroy_node(self) -> None:
        """Stops the robots before the node ends, since a simulator would repeat their last commands."""
        self._watch.cancel()
        self._wiring.close()
        super().destroy_node()

    def _on_game(self, game: GameState) -> None:
        if self._addresses[game.color] != self._port.address:
            if self._port.address:
                self._wiring.stop_robots()
            self._port.address = self._addresses[game.color]
            self._link.address = self._port.name


if __name__ == "__main__":
    run(SimulatedBridgeNode)
