"""Connects a link to its port and to the ROS graph. All three bridge nodes are built on this."""

import time
from collections.abc import Callable
from typing import Any

from robot_bridge_node.bridge import Bridge
from robot_bridge_node.link import Link
from robot_bridge_node.port import Port
from robot_bridge_node.udp_port import UdpPort
from soccer_core.orders import Commands
from soccer_ros import Health, Part, publisher, repeat, send_last_stops, subscribe, topics

QUIET_START = 3.0  # s for which a problem stays out of the log, since the other end may be starting too


class BridgeWiring:
    """Sends `commands` through a link to a port, and publishes `feedback` and the link's health under `name`.

    It serves the whole team, or `only` one robot. `after_cycle` is called with the time at each of the link's periods.
    """

    def __init__(
        self,
        node: Any,
        name: str,
        link: Link,
        port: Port | UdpPort,
        only: int | None = None,
        after_cycle: Callable[[float], object] | None = None,
    ) -> None:
        self._logger, self._name, self._port, self._after_cycle = node.get_logger(), name, port, after_cycle
        awaited = "commands" if only is None else f"commands for robot {only} in {node.get_namespace()}"
        self.health = Health(node, awaited, self._parts)
        self._bridge = Bridge(link, only, self.health.dropped)
        self._started_at, self._has_warned = time.monotonic(), False
        self._send_feedback = publisher(node, topics.FEEDBACK)
        subscribe(node, topics.COMMANDS, self._on_commands)
        repeat(node, link.period, self._cycle)

    def receive(self) -> None:
        """Reads the port, and publishes the feedback that is due."""
        now = time.monotonic()
        for data in self._port.receive(now):
            self._bridge.hear(data, now)
        if feedbacks := self._bridge.report(now):
            self._send_feedback(feedbacks)

    def stop_robots(self) -> None:
        """Tells every robot that may be moving to stop, for the last time."""
        send_last_stops(lambda: (data := self._bridge.stop(time.monotonic())) and self._port.write(data))

    def close(self) -> None:
        """Stops the robots, and closes the port."""
        self.stop_robots()
        self._port.close()

    def _on_commands(self, commands: Commands) -> None:
        with self.health:
            self._write(self._bridge.command(commands, time.monotonic()))

    def _cycle(self) -> None:
        self.receive()
        now = time.monotonic()
        self._write(self._bridge.cycle(now))
        if self._after_cycle:
            self._after_cycle(now)

    def _write(self, data: bytes) -> None:
        """Writes to the port. A packet that cannot show its age is dropped rather than wait behind another."""
        port = self._port
        if not data:
            return
        if self._bridge.link.shows_age:
            port.write(data)
        elif (port.waiting or not port.write(data)) and port.name:
            self.health.dropped(f"{port.name} is not taking them; check that its other end is on, and fast enough")

    def _parts(self) -> list[Part]:
        now, link, gate = time.monotonic(), self._bridge.link, self._bridge.gate
        problem = self._port.problem or link.problem(now)
        if problem and now - self._started_at >= QUIET_START:
            self.health.warn(problem, "".join(filter(str.isalpha, problem)))  # a changing number is no new problem
            self._has_warned = True
        elif self._has_warned and not problem:
            self._logger.info(f"{self._name} on {self._port.name} is well again")
            self._has_warned = False
        values = {"command_loss": round(gate.loss, 3), "refused_commands": gate.refused}
        return [Part(self._name, problem, {"port": self._port.name, **link.statistics(now), **values})]
