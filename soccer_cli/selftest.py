"""`soccer robot --self-test` tries one robot's hardware, with no team and no network."""

import sys
import time
from contextlib import closing

from robot_bridge_node.port import Port
from robot_bridge_node.selftest import check_kicker, check_wheels
from robot_bridge_node.serial_link import SerialLink
from robot_bridge_node.settings import RobotSettings
from soccer_core.settings import BadInput
from soccer_wire.serial import Drive, Report

PATIENCE = 1.5  # for the STM32's first answer


class Cable:
    """The link to the STM32, in real time."""

    def __init__(self, settings: RobotSettings) -> None:
        self._port, self._link = Port(settings.port, settings.baud), SerialLink(settings).session

    def hold(self, drive: Drive | None, seconds: float) -> list[Report]:
        """Sends `drive` for so long, and returns the reports. Raises BadInput if there are none."""
        reports: list[Report] = []
        start, connections = time.monotonic(), self._link.connections
        while (now := time.monotonic()) - start < seconds or len(reports) < 2:
            reports += self._link.receive(self._port.read(now), now)
            if now - start > seconds + PATIENCE:
                raise BadInput(self._port.problem or self._link.problem(now))
            # A board that has restarted may have forgotten that it has fired.
            if drive and drive.trigger and self._link.connections != connections:
                raise BadInput("the STM32 restarted or fell silent during the kick; check its power supply")
            if drive:
                self._port.write(self._link.send(drive, now))
            time.sleep(SerialLink.period)
        return reports

    def close(self) -> None:
        self._port.write(self._link.send(Drive(), time.monotonic()))
        self._port.close()


def self_test(what: str, power: float, settings: RobotSettings) -> int:
    """Prints a line for each check. The exit status is 1 if any failed."""
    warning = "The wheels will turn: put the robot on a stand." if what == "wheels" else "The kicker will fire."
    print(warning, *["Press Enter."] * sys.stdin.isatty(), flush=True)
    if sys.stdin.isatty() and not sys.stdin.readline():
        return 1
    with closing(Cable(settings)) as cable:
        hold, passed = cable.hold, True
        for check in check_wheels(hold, settings) if what == "wheels" else check_kicker(hold, what == "chip", power):
            print("ok    " if check.passed else "FAILED", check.text, flush=True)
            passed &= check.passed
    return 0 if passed else 1
