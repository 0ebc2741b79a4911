"""The link to a simulator's robots, by ssl-simulation-protocol."""

import math
from collections.abc import Iterable, Sequence

from robot_bridge_node.gate import TIMEOUT
from robot_bridge_node.link import Link
from soccer_core.orders import Command, Feedback
from soccer_wire import simulation

ANSWER_TIMEOUT = 3.0  # s without an answer, after which the simulator is reported missing
ERROR_LIFETIME = 2.0  # s for which a simulator's error message is reported
PERIOD_GAIN = 0.1  # of the low-pass filter on the time between commands


class SimulatorLink(Link):
    """Sends velocities and kicks to a simulator, and reads its robots' ball sensors."""

    period = 0.025
    stop_duration = 1.0  # enough to outlast lost datagrams; after that, another program may drive the robot
    guards_kicks = True  # a simulator kicks only a ball that is at the kicker, so a forced kick is merely armed

    def __init__(self) -> None:
        super().__init__()
        self.address = ""  # of the simulator, for messages
        self._command_period, self._commanded_at = 1 / 60, -math.inf
        self._unanswered_since = math.inf
        self._error, self._error_at = "", -math.inf

    def encode(self, commands: Sequence[Command], now: float) -> bytes:
        """Returns a robot-control packet."""
        if (gap := now - self._commanded_at) < TIMEOUT:
            self._command_period += PERIOD_GAIN * (gap - self._command_period)
        self._commanded_at, self._unanswered_since = now, min(self._unanswered_since, now)
        return simulation.encode_commands(map(self._turned_back, commands))

    def stop(self, ids: Sequence[int], now: float) -> bytes:
        """Returns a packet of stops, without counting it toward the time between commands."""
        return simulation.encode_commands(map(Command, ids))

    def decode(self, data: bytes, now: float) -> Iterable[Feedback]:
        """Returns the ball sensors in one answer. Raises BadPacket."""
        answer = simulation.decode_answer(data)
        self._unanswered_since = math.inf
        if answer.errors:
            self._error, self._error_at = answer.errors[0], now
        return answer.robots

    def problem(self, now: float) -> str:
        """Returns that the simulator does not answer, or the error that it answered with."""
        if self.address and (waited := now - self._unanswered_since) >= ANSWER_TIMEOUT:
            return f"no answer from a simulator at {self.address} for {waited:.0f} s"
        return f"the simulator says: {self._error}" if now - self._error_at < ERROR_LIFETIME else ""

    def _turned_back(self, command: Command) -> Command:
        """Returns the command with its velocity turned back by half of the turn that the robot makes until the next.

        A simulator turns the velocity along with the robot, so this makes its direction right on average.
        """
        velocity = command.velocity.rotated(-command.spin * self._command_period / 2)
        return Command(command.id, velocity, command.spin, command.kick, command.dribble)
