"""The conversation with the STM32: who has heard what, and how long it took. No port is opened here."""

import math
from collections import deque

from soccer_wire import BadPacket
from soccer_wire.serial import (
    VERSION,
    WATCHDOG,
    Drive,
    Report,
    Splitter,
    WrongVersion,
    decode_report,
    difference,
    encode_drive,
)

SILENCE = WATCHDOG * 1e-6
WINDOW = 200  # frames over which loss is counted
CLOCK_DRIFT = 0.02  # the most that an STM32's clock may run slow; its internal oscillator is good to about 1%


class Link:
    """Loss and round trip come from acknowledgements, as in MRL 2020, section 3.2."""

    def __init__(self) -> None:
        self.report: Report | None = None  # the newest
        self.taken = -math.inf  # when its sensors were read, on our clock
        self.connections = 0  # how often the STM32 has been heard after a silence
        self.bad_frames = 0
        self.round_trip = 0.0  # from sending a frame to reading a report that names it
        self._splitter = Splitter()
        self._sequence = 0
        self._sent: deque[float] = deque(maxlen=WINDOW)  # when, for the latest sequences
        self._counts: deque[tuple[int, int]] = deque(maxlen=WINDOW)  # frames settled and accepted, report by report
        self._heard = self._acknowledged = self._noisy = -math.inf
        self._their_version = VERSION

    def is_up(self, now: float) -> bool:
        return now - self._heard < SILENCE

    def loss(self, now: float) -> float:
        settled, accepted = map(sum, zip((0, 0), *self._counts, strict=True))
        return 1 - accepted / settled if settled and now - self._acknowledged < 2 * SILENCE else 1.0

    def problem(self, now: float) -> str:
        """What is wrong and what to do about it, or nothing."""
        if self.is_up(now):
            deaf = now - self._acknowledged >= 2 * SILENCE
            return "the STM32 reports but accepts no frame; check that it calls soccer_receive" if deaf else ""
        if now - self._noisy > 1.0:
            return "the STM32 is silent; check its power, and that its firmware calls soccer_report"
        if self._their_version != VERSION:
            return (
                f"the STM32 speaks serial protocol {self._their_version} and this bridge speaks {VERSION}; "
                "rebuild its firmware with the firmware/ folder of this release"
            )
        return "the port carries bytes that are not our frames; check the port, the baud and the firmware"

    def receive(self, data: bytes, now: float) -> list[Report]:
        """The new reports in `data`."""
        reports = []
        for frame in self._splitter.split(data):
            try:
                report = decode_report(frame)
            except BadPacket as error:
                self.bad_frames += 1
                if isinstance(error, WrongVersion):
                    self._their_version = error.version
                continue
            if report and self._follow(report, now):
                reports.append(report)
        if data and not reports:
            self._noisy = now
        return reports

    def send(self, drive: Drive, now: float) -> bytes:
        self._sequence += 1
        self._sent.append(now)
        return encode_drive(drive._replace(sequence=self._sequence, echo=self.report.clock if self.report else 0))

    def _follow(self, report: Report, now: float) -> bool:
        last = self.report if self.is_up(now) else None
        if last:
            elapsed = difference(report.clock, last.clock, 32) * 1e-6
            if not 0 < elapsed < 1:  # a repeat; or the STM32 has restarted, and will count as a new connection
                return False
            self.taken = min(now, self.taken + elapsed * (1 + CLOCK_DRIFT))  # the quickest reports set the clock
            self._count(report, last, now)
        else:
            self.taken = self._acknowledged = now
            self._noisy, self._their_version = -math.inf, VERSION
            self._counts.clear()
            self.connections += 1
        self.report, self._heard = report, now
        return True

    def _count(self, report: Report, last: Report, now: float) -> None:
        accepted = difference(report.accepted, last.accepted, 16)
        behind = difference(self._sequence, report.acknowledged, 16)
        if accepted <= 0 or not 0 <= behind < len(self._sent):
            return
        settled = difference(report.acknowledged, last.acknowledged, 16)
        trip = now - self._sent[-1 - behind]
        self.round_trip += (trip - self.round_trip) * (0.05 if self._counts else 1.0)
        # The first acknowledgement after a break follows one from before it, or from another bridge.
        self._counts.append((max(settled, accepted) if self._counts else accepted, accepted))
        self._acknowledged = now
