"""The bridge to a radio base station, as a ROS node."""

from rclpy.node import Node

from robot_bridge_node.link import load_link
from robot_bridge_node.radio.link import BaseStationLink
from robot_bridge_node.settings import RadioSettings
from robot_bridge_node.udp_port import open_port
from robot_bridge_node.wiring import BridgeWiring
from soccer_ros import declare, run


class RadioNode(Node):
    """Sends the whole team's commands to one port, in a built-in format or through a user's link."""

    def __init__(self) -> None:
        super().__init__("radio")
        settings = declare(self, RadioSettings)
        link = load_link(settings.link, settings) if settings.link else BaseStationLink(settings)
        self._wiring = BridgeWiring(self, "base station", link, open_port(settings.port, settings.baud))

    def destroy_node(self) -> None:
        """Stops the robots before the node ends."""
        self._wiring.close()
        super().destroy_node()


if __name__ == "__main__":
    run(RadioNode)
