"""One team's virtual STM32s, each on a pseudo-terminal, stepped along with the field."""

import contextlib
import os
from pathlib import Path
from random import Random

from simulator_node.faults import FULL_BATTERY, SAGGING_BATTERY
from simulator_node.simulator import Simulator
from simulator_node.stm32.board import Board
from simulator_node.stm32.firmware import PERIOD
from simulator_node.stm32.pty import Pty
from simulator_node.truth import Player, TrueRobot
from soccer_core.faults import RobotFault
from soccer_core.league import Color
from soccer_core.settings import BadInput
from soccer_core.vision import Detections


class Boards:
    """Runs a board for each robot of one colour. Robot 3's port is `folder`/3. Raises BadInput if it cannot be made."""

    def __init__(self, simulator: Simulator, color: Color, folder: Path, seed: int = 0) -> None:
        self.color = color
        self.due = simulator.time  # of the next step
        self._simulator, self._folder = simulator, folder
        self._bodies: dict[int, TrueRobot] = {}
        self._boards = {id: Board(id, Random(seed * 16 + id)) for id in simulator.truth.team(color)}
        self._ptys: dict[int, Pty] = {}
        self._unheard = set(self._boards)
        try:
            folder.mkdir(0o700, exist_ok=True)
            if folder.lstat().st_uid != os.getuid():
                raise BadInput(f"{folder} belongs to another user")
            for id in self._boards:
                self._ptys[id] = Pty(folder / str(id))
        except OSError as error:
            self.close()
            raise BadInput(f"cannot make serial ports in {folder}: {error.strerror}") from None

    @property
    def connected(self) -> bool:
        """Whether every board has heard from its bridge."""
        return not self._unheard

    def advance(self, dt: float) -> list[Detections]:
        """Advances the simulator and the boards together by `dt`, and returns the camera frames that have arrived."""
        simulator, frames = self._simulator, []
        end = simulator.time + dt
        self.due = max(self.due, simulator.time)
        while self.due <= end:
            frames += simulator.advance(self.due - simulator.time)
            self._step()
            self.due += PERIOD
        return frames + simulator.advance(end - simulator.time)

    def close(self) -> None:
        """Removes the ports."""
        while self._ptys:
            self._ptys.popitem()[1].close()
        with contextlib.suppress(OSError):  # it stays if it holds anything else
            self._folder.rmdir()

    def _step(self) -> None:
        before, self._bodies = self._bodies, self._simulator.sensed(self.color)
        for id, board in self._boards.items():
            if data := self._ptys[id].read():
                self._unheard.discard(id)
            if body := self._bodies.get(id):  # a robot that is off the field is switched off
                is_sagging = RobotFault.BATTERY_SAGGING in self._simulator.faults.get(Player(self.color, id), ())
                board.battery = SAGGING_BATTERY if is_sagging else FULL_BATTERY
                board.receive(data)
                command, report = board.step(before.get(id, body), body)
                self._ptys[id].write(report)
                self._simulator.drive(self.color, command)
