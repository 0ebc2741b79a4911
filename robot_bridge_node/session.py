"""The Pi's side of the serial protocol: sequence numbers, acknowledgements, loss and round trip. It opens no port."""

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

REPORT_TIMEOUT = WATCHDOG * 1e-6  # s without a report, after which the connection counts as broken
ACKNOWLEDGEMENT_TIMEOUT = 2 * REPORT_TIMEOUT
NOISE_MEMORY = 1.0  # s for which unreadable bytes are blamed for a broken connection
LONGEST_CLOCK_STEP = 1.0  # s between two reports; a greater step means that the STM32 has restarted
ROUND_TRIP_GAIN = 0.05  # of the low-pass filter on the round trip
WINDOW = 200  # frames over which loss is counted
CLOCK_DRIFT = 0.02  # the most that an STM32's clock may run slow; its internal oscillator is good to about 1%


class SerialSession:
    """Numbers drive frames and reads reports, whose acknowledgements give loss and round trip (MRL 2020, 3.2)."""

    def __init__(self) -> None:
        self.report: Report | None = None  # the newest
        self.taken = -math.inf  # when its sensors were read, on our clock
        self.connections = 0  # how often the STM32 has been heard after a silence
        self.bad_frames = 0
        self.round_trip = 0.0  # from sending a frame to reading a report that names it
        self._splitter = Splitter()
        self._sequence = 0
        self._sent: deque[float] = deque(maxlen=WINDOW)  # when, for the latest sequences
        self._counts: deque[tuple[int, int]] = deque(maxlen=WINDOW)  # frames sent and accepted, report by report
        self._heard_at = self._acknowledged_at = self._noise_at = -math.inf
        self._their_version = VERSION

    def is_up(self, now: float) -> bool:
        """Returns whether the STM32 has reported lately."""
        return now - self._heard_at < REPORT_TIMEOUT

    def loss(self, now: float) -> float:
        """Returns the share of recent drive frames that the STM32 did not accept."""
        sent, accepted = map(sum, zip((0, 0), *self._counts, strict=True))
        return 1 - accepted / sent if sent and now - self._acknowledged_at < ACKNOWLEDGEMENT_TIMEOUT else 1.0

    def problem(self, now: float) -> str:
        """Returns what is wrong and what to do about it, or an empty string."""
        if self.is_up(now):
            is_deaf = now - self._acknowledged_at >= ACKNOWLEDGEMENT_TIMEOUT
            return "the STM32 reports but accepts no frame; check that it calls soccer_receive" if is_deaf else ""
        if now - self._noise_at > NOISE_MEMORY:
            return "the STM32 is silent; check its power, and that its firmware calls soccer_report"
        if self._their_version != VERSION:
            return (
                f"the STM32 speaks serial protocol {self._their_version} and this bridge speaks {VERSION}; "
                "rebuild its firmware with the firmware/ folder of this release"
            )
        return "the port carries bytes that are not our frames; check the port, the baud and the firmware"

    def receive(self, data: bytes, now: float) -> list[Report]:
        """Returns the new reports in `data`, and counts its bad frames."""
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
            self._noise_at = now
        return reports

    def send(self, drive: Drive, now: float) -> bytes:
        """Returns the drive frame, with the next sequence number and the echo of the newest report's clock."""
        self._sequence += 1
        self._sent.append(now)
        return encode_drive(drive._replace(sequence=self._sequence, echo=self.report.clock if self.report else 0))

    def _follow(self, report: Report, now: float) -> bool:
        """Takes a report as the newest, and returns True, unless its clock shows that it does not follow the last."""
        last = self.report if self.is_up(now) else None
        if last:
            elapsed = difference(report.clock, last.clock, 32) * 1e-6
            if not 0 < elapsed < LONGEST_CLOCK_STEP:  # a repeat; or a restart, which will count as a new connection
                return False
            self.taken = min(now, self.taken + elapsed * (1 + CLOCK_DRIFT))  # the quickest reports set the clock
            self._count(report, last, now)
        else:
            self.taken = self._acknowledged_at = now
            self._noise_at, self._their_version = -math.inf, VERSION
            self._counts.clear()
            self.connections += 1
        self.report, self._heard_at = report, now
        return True

    def _count(self, report: Report, last: Report, now: float) -> None:
        """Updates loss and round trip from the frames that were acknowledged between two reports."""
        accepted = difference(report.accepted, last.accepted, 16)
        behind = difference(self._sequence, report.acknowledged, 16)
        if accepted <= 0 or not 0 <= behind < len(self._sent):
            return
        sent = difference(report.acknowledged, last.acknowledged, 16)
        trip = now - self._sent[-1 - behind]
        self.round_trip += (trip - self.round_trip) * (ROUND_TRIP_GAIN if self._counts else 1.0)
        # The first acknowledgement after a break follows one from before it, or from another bridge.
        self._counts.append((max(sent, accepted) if self._counts else accepted, accepted))
        self._acknowledged_at = now
