"""A stand for a real bridge process: a team's topics on one side, and a virtual STM32 on a pty on the other."""

import math
import select
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions

from rigs.robot.rig import ID, ROBOT, RobotRig
from simulator_node.stm32.firmware import PERIOD
from simulator_node.stm32.pty import Pty
from soccer_core.geometry import ZERO
from soccer_core.orders import Command, Commands, Feedback
from soccer_ros import publisher, subscribe, topics
from soccer_wire.serial import Trigger

COMMAND_PERIOD = 1 / 60


class BenchStand(ExitStack):
    """Everything happens inside `until`, on the caller's thread. `order` makes each cycle's command."""

    def __init__(self, folder: Path, namespace: str = "team") -> None:
        super().__init__()
        self.rig = RobotRig()
        self.path = folder / "stm32"
        self.pty: Pty | None = Pty(self.path)
        self.callback(self.unplug)
        self.order: Callable[[], Command] | None = None
        self.reading = True
        self.on_bytes: Callable[[], object] = tuple
        self.commanded = 0.0
        self.feedback: Feedback | None = None
        self.status: dict[str, str] = {}  # the robot's diagnostics, with the text under "message"
        context = rclpy.Context()
        rclpy.init(context=context, args=[], signal_handler_options=SignalHandlerOptions.NO)
        self.callback(context.try_shutdown)
        self.node = rclpy.create_node("stand", namespace=namespace, context=context)
        self.callback(self.node.destroy_node)
        self._executor = SingleThreadedExecutor(context=context)
        self.callback(self._executor.shutdown)
        self._executor.add_node(self.node)
        self.send = publisher(self.node, topics.COMMANDS)
        subscribe(self.node, topics.FEEDBACK, lambda feedbacks: setattr(self, "feedback", feedbacks.robots[0]))
        subscribe(self.node, topics.DIAGNOSTICS, self._on_diagnostics)
        self._stepped = time.monotonic()

    @property
    def is_still(self) -> bool:
        """Whether the board has been told to do nothing, or its watchdog has tripped."""
        drive = self.rig.board.drive
        return not any(drive.wheels) and drive.trigger is Trigger.OFF and not drive.dribbler_voltage

    def start(self, before: Sequence[str] = (), env: Mapping[str, str] | None = None) -> subprocess.Popen[bytes]:
        """Starts the bridge's node, through the command `before` if there is one."""
        options = f"--ros-args --disable-external-lib-logs -r __ns:={self.node.get_namespace()} -p id:={ID} -p".split()
        command = [*before, sys.executable, "-m", "robot_bridge_node.node", *options, f"port:={self.path}"]
        process = self.enter_context(subprocess.Popen(command, env=env, cwd=Path(__file__).parents[2]))
        self.callback(process.kill)
        return process

    def unplug(self) -> None:
        """Removes the serial port."""
        if self.pty:
            self.pty.close()
        self.pty = None

    def until(self, condition: Callable[[], object], timeout: float = 20.0) -> float:
        """Runs until `condition` holds, and returns how long that took. Raises TimeoutError."""
        start = time.monotonic()
        while not condition():
            if time.monotonic() - start > timeout:
                raise TimeoutError(f"not within {timeout:g} s; the bridge says {self.status}")
            self._cycle()
        return time.monotonic() - start

    def during(self, seconds: float, condition: Callable[[], object] = bool) -> float:
        """Runs for so long, and returns the share of that time for which `condition` held."""
        end, samples = time.monotonic() + seconds, []
        while time.monotonic() < end:
            self._cycle()
            samples.append(bool(condition()))
        return math.fsum(samples) / len(samples)

    def _cycle(self) -> None:
        """Sends one report, and one command if that is due."""
        rig, listening = self.rig, [self.pty] if self.pty and self.reading else []
        if self.order and time.monotonic() - self.commanded >= COMMAND_PERIOD - PERIOD / 2:
            rig.sequence += 1
            commands = Commands(rig.run, rig.sequence, (self.order(), *(Command(id) for id in range(4, 9))))
            self.commanded = time.monotonic()
            self.send(commands)
        while select.select(listening, [], [], max(0.0, self._stepped + PERIOD - time.monotonic()))[0]:
            rig.board.receive(listening[0].read())
            self.on_bytes()
        self._stepped = max(self._stepped + PERIOD, time.monotonic() - 0.02)
        if (body := rig.body).position.length > 3:  # an endless field
            rig.field.place_robot(*ROBOT, ZERO, body.heading, body.velocity, body.spin)
        report = rig.step()
        if self.pty:
            self.pty.write(report)
        self._executor.spin_once(0.0)

    def _on_diagnostics(self, message: Any) -> None:
        for status in message.status:
            if status.name.endswith(f"robot {ID}"):
                self.status = {"message": status.message} | {each.key: each.value for each in status.values}
