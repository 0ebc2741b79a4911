"""`soccer robot --self-test` tries one robot's hardware, with no team and no network."""

import math
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from pathlib import Path

from robot_bridge_node.port import Port
from robot_bridge_node.selftest import Check, Hold
from robot_bridge_node.serial_link import SerialLink
from robot_bridge_node.settings import RobotSettings
from robot_bridge_node.step_response import REST, record_steps
from soccer_cli.step_plot import save_steps
from soccer_core.settings import BadInput
from soccer_wire.serial import Drive, Report, difference

ANSWER_TIMEOUT = 1.5  # s
CONNECT_TIMEOUT = 6.0  # s. QEMU looks for a newly opened port only once a second, and then has a backlog to read
HANDSHAKE_PERIOD = 0.02  # s
SLOWEST_CLOCK = 10  # times slower than real time that an emulated board's clock may run


class Cable:
    """Talks to the STM32 in real time."""

    def __init__(self, settings: RobotSettings) -> None:
        self._port, self._session = Port(settings.port, settings.baud), SerialLink(settings).session

    def connect(self) -> None:
        """Sends stops until the STM32 accepts them. Raises BadInput if it does not."""
        first = self.hold(Drive(), HANDSHAKE_PERIOD)[-1]
        deadline = time.monotonic() + CONNECT_TIMEOUT
        while self.hold(Drive(), HANDSHAKE_PERIOD)[-1].accepted == first.accepted:
            if (now := time.monotonic()) > deadline:
                raise BadInput(self._session.problem(now) or "the STM32 accepts no frame")

    def hold(self, drive: Drive | None, seconds: float) -> list[Report]:
        """Sends `drive` for so long by the board's clock, and returns the reports. Raises BadInput if they cease."""
        reports: list[Report] = []
        start, connections = time.monotonic(), self._session.connections
        while not reports or abs(difference(reports[-1].clock, reports[0].clock, 32)) * 1e-6 < seconds:
            now = time.monotonic()
            reports += (news := self._session.receive(self._port.read(now), now))
            if now - start > ANSWER_TIMEOUT and not self._session.is_up(now - ANSWER_TIMEOUT):
                raise BadInput(self._port.problem or self._session.problem(now))
            if now - start > SLOWEST_CLOCK * seconds + ANSWER_TIMEOUT:
                raise BadInput("the STM32's clock does not keep time; it must count microseconds")
            # A board that has restarted may have forgotten that it has fired.
            if drive and drive.trigger and self._session.connections != connections:
                raise BadInput("the STM32 restarted or fell silent during the kick; check its power supply")
            if drive and news:  # so that frames never pile up in front of a slow board
                self._port.write(self._session.send(drive, now))
            time.sleep(SerialLink.period)
        return reports

    def close(self) -> None:
        """Stops the robot, and closes the port."""
        self._port.write(self._session.send(Drive(), time.monotonic()))
        self._port.close()


def check_steps(hold: Hold, wheels: int, speed: float, plot: Path) -> Iterator[Check]:
    """Yields whether each wheel settles after a step to `speed`, and then saves the responses."""
    responses = []
    for response in record_steps(hold, wheels, speed):
        responses.append(response)
        yield Check(math.isfinite(response.settling_time), str(response))
    hold(Drive(), REST)
    save_steps(responses, plot)


def self_test(warning: str, checks: Callable[[Hold], Iterable[Check]], settings: RobotSettings) -> int:
    """Warns, waits for Enter at a terminal, and prints a line for each check. Returns 1 if any failed, and else 0."""
    print(warning, *["Press Enter."] * sys.stdin.isatty(), flush=True)
    if sys.stdin.isatty() and not sys.stdin.readline():
        return 1
    with closing(Cable(settings)) as cable:
        cable.connect()
        passed = True
        for check in checks(cable.hold):
            print("ok    " if check.passed else "FAILED", check.text, flush=True)
            passed &= check.passed
    return 0 if passed else 1
