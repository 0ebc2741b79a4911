"""A lock-step match in which blue drives through a bridge, a pty and a copy of the C firmware for each robot."""

from collections import Counter
from contextlib import ExitStack
from pathlib import Path
from typing import Any, cast

from robot_bridge_node.bridge import Bridge
from robot_bridge_node.port import Port
from robot_bridge_node.serial_link import SerialLink
from robot_bridge_node.settings import RobotSettings
from simulator_node.simulator import Simulator
from simulator_node.stm32.boards import Boards
from soccer_core.league import Color
from soccer_core.orders import Commands, Feedbacks
from soccer_core.vision import Detections
from soccer_match.lockstep import LockStep


class BridgedField(ExitStack):
    """Takes the simulator's place in `match`, and passes on to it all but blue's commands. Ports lie in `folder`."""

    def __init__(self, match: LockStep, folder: Path) -> None:
        super().__init__()
        self.faults: Counter[str] = Counter()  # how many feedback messages had each text
        self._simulator, match.simulator = match.simulator, cast(Simulator, self)
        self._boards = Boards(self._simulator, Color.BLUE, folder)
        self.callback(self._boards.close)
        self._robots: list[tuple[Bridge, Port]] = []
        for id in self._simulator.truth.team(Color.BLUE):
            settings = RobotSettings(id=id, port=str(folder / str(id)))
            self._robots.append((Bridge(SerialLink(settings), id), port := Port(settings.port, settings.baud)))
            self.callback(port.close)
        self._cycle_due = self._simulator.time

    def __getattr__(self, name: str) -> Any:
        return getattr(self._simulator, name)

    def command(self, color: Color, commands: Commands) -> Feedbacks | None:
        """Hands a team's commands to its robots, and returns their feedback."""
        if color is not Color.BLUE:
            return self._simulator.command(color, commands)
        now = self._simulator.time
        for bridge, port in self._robots:
            port.write(bridge.command(commands, now))
        robots = tuple(due.robots[0] for bridge, _ in self._robots if (due := bridge.report(now)))
        self.faults.update(each.faults for each in robots)
        return Feedbacks(robots)

    def advance(self, dt: float) -> list[Detections]:
        """Runs field, boards and bridges for `dt`, and returns the camera frames that have arrived."""
        frames, end = [], self._simulator.time + dt
        while (now := self._cycle_due) <= end:
            frames += self._boards.advance(now - self._simulator.time)
            for bridge, port in self._robots:
                bridge.hear(port.read(now), now)
                port.write(bridge.cycle(now))
            self._cycle_due += SerialLink.period
        return frames + self._boards.advance(end - self._simulator.time)
