"""The STM32's side of the link. It is the twin of firmware/soccer_link.c, and a test holds the two together."""

from soccer_wire import BadPacket
from soccer_wire.serial import WATCHDOG, Drive, Report, Splitter, Trigger, decode_drive, difference, encode_report


class Firmware:
    """`now` is the board's own clock, in µs."""

    def __init__(self) -> None:
        self._splitter = Splitter()
        self._drive: Drive | None = None
        self._heard = self._acknowledged = self._accepted = self._reports = self._shots = 0

    def receive(self, data: bytes, now: int) -> None:
        self._watch(now)
        for frame in self._splitter.split(data):
            try:
                drive = decode_drive(frame)
            except BadPacket:
                continue
            if drive is None or not 0 <= difference(now, drive.echo, 32) < WATCHDOG:
                continue
            if self._drive is None or difference(drive.sequence, self._acknowledged, 16) > 0:
                self._drive = drive if drive.shots == self._shots and drive.power else _disarmed(drive)
                self._heard, self._acknowledged = now, drive.sequence
                self._accepted += 1

    def drive(self, now: int) -> Drive:
        """What to do now: nothing after a silence, and no kick that has fired already."""
        self._watch(now)
        return self._drive or Drive()

    def count_shot(self) -> None:
        self._shots = (self._shots + 1) % 256
        self._drive = self._drive and _disarmed(self._drive)

    def report(self, sensors: Report, now: int) -> bytes:
        self._reports += 1
        counters = self._reports - 1, now, self._acknowledged, self._accepted, self._shots
        return encode_report(Report._make((*counters, *sensors[len(counters) :])))

    def _watch(self, now: int) -> None:
        if not 0 <= difference(now, self._heard, 32) < WATCHDOG:
            self._drive = None


def _disarmed(drive: Drive) -> Drive:
    return drive._replace(trigger=Trigger.OFF)
