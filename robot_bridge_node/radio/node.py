"""The bridge to a radio base station, as a ROS node."""

import time

from rclpy.node import Node

from robot_bridge_node.port import Port
from robot_bridge_node.radio.bridge import PERIOD, Radio
from robot_bridge_node.settings import RadioSettings
from soccer_core.orders import Commands
from soccer_ros import Health, Part, declare, every, run, subscribe, topics


class RadioNode(Node):
    """Sends the whole team's commands to one serial port."""

    def __init__(self) -> None:
        super().__init__("radio")
        settings = declare(self, RadioSettings)
        self._radio = Radio(settings)
        self._port = Port(settings.port, settings.baud)
        self._health = Health(self, "commands", self._parts)
        subscribe(self, topics.COMMANDS, self._on_commands)
        every(self, PERIOD, self._cycle)

    def destroy_node(self) -> None:
        self._port.write(self._radio.stop())
        self._port.close()
        super().destroy_node()

    def _on_commands(self, commands: Commands) -> None:
        with self._health:
            self._send(self._radio.command(commands, time.monotonic()))
        if self._radio.refusal:
            self._health.dropped(f"stopped {self._radio.refusal}")

    def _cycle(self) -> None:
        self._port.read(time.monotonic())  # this reopens a lost port; the papers define no reply
        self._send(self._radio.idle(time.monotonic()))

    def _send(self, packets: bytes) -> None:
        # These packets cannot show their age, so none may wait behind another.
        if packets and (self._port.waiting or not self._port.write(packets)) and self._port.name:
            self._health.dropped("the base station is not keeping up; check that it is on, or raise its baud")

    def _parts(self) -> list[Part]:
        if self._port.problem:
            self._health.warn(self._port.problem, "port")
        values = {"port": self._port.name, "refused_commands": self._radio.gate.refused}
        return [Part("base station", self._port.problem, values)]


if __name__ == "__main__":
    run(RadioNode)
