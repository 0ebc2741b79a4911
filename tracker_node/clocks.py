"""When each picture was taken, on one timeline, whatever the cameras' own clocks say.

The timeline runs at the cameras' rate, since the ball obeys a simulator's clock and not ours.
"""

import math
from collections import deque

from soccer_core.vision import Detections

USUAL_PERIOD = 1 / 60
SAME_CLOCK = 0.02  # cameras whose clocks agree this well share one; the rest is the network
MOST_EARLY = 0.1  # a stamp further than these from its picture's arrival is not believed
MOST_LATE = 0.5
PATIENCE = 3  # so many odd stamps in a row are the new truth
OFF_BEAT = 0.003


class CameraClock:
    """One camera's stamps, and how they relate to our clock."""

    def __init__(self, picture: Detections) -> None:
        self.period = USUAL_PERIOD
        self.heard = picture.received
        self._transits = deque([picture.received - picture.sent], maxlen=10)
        self.offset = self._transits[0]  # our clock less its clock, by the quickest recent packet
        self._stamps: deque[tuple[int, float]] = deque(maxlen=3)
        self._periods: deque[float] = deque(maxlen=15)
        self._frame, self._captured = picture.frame, -math.inf
        self._latency = 0.0
        self._on_beat = 0.0  # share of recent stamps
        self._mended = 0
        self.doubts = 0

    @property
    def slack(self) -> float:
        """How far the offset of a camera on the same clock may differ. More in a slow replay, where it runs away."""
        return SAME_CLOCK + 2 * abs(self._transits[-1] - self._transits[0]) / len(self._transits)

    def read(self, picture: Detections) -> float | None:
        """The picture's stamp, mended if need be, or None if it cannot be believed."""
        self.heard = picture.received
        transit = picture.received - picture.sent
        frames, elapsed = picture.frame - self._frame, picture.captured - self._captured
        # A picture that was overtaken is as far behind by its number as by its stamp. Otherwise the clock was set back.
        set_back = elapsed < -self.period and (frames > 0 or abs(frames * self.period - elapsed) > 0.05)
        if set_back or not self.offset - MOST_EARLY < transit < self._transits[-1] + MOST_LATE:
            self.doubts += 1
            return None
        self.doubts = 0
        if frames <= 0 and elapsed < 0:
            return picture.captured
        self._transits.append(transit)
        self.offset = self._quickest()
        self._captured, self._frame = self._on_the_beat(picture), picture.frame
        self._measure_period(picture)
        return self._captured

    def _quickest(self) -> float:
        """A simulator that runs slow falls ever further behind, and its quickest packet is then out of date."""
        transits = list(self._transits)
        newer = min(transits[-5:])
        rise = newer - min(transits)
        return min(transits[-1], newer + 0.8 * rise) if rise > 0.003 else newer - rise

    def _on_the_beat(self, picture: Detections) -> float:
        """A steady camera's stamp that misses the beat, though its picture came on time, is wrong."""
        expected = self._captured + (picture.frame - self._frame) * self.period
        if not math.isfinite(expected):
            return picture.captured
        error, latency = picture.captured - expected, picture.received - picture.captured
        missed = abs(math.remainder(error, self.period)) > OFF_BEAT
        self._on_beat += 0.05 * (1 - missed - self._on_beat)
        came_on_time = abs(latency + error - self._latency) < abs(latency - self._latency)
        if missed and came_on_time and self._on_beat > 0.3 and self._mended < PATIENCE:
            self._mended += 1
            return expected
        self._mended, self._latency = 0, latency
        return picture.captured

    def _measure_period(self, picture: Detections) -> None:
        """Across two frames, which cancels an error in every other stamp."""
        self._stamps.append((picture.frame, picture.captured))
        frame, captured = self._stamps[0]
        if picture.frame > frame and 0.001 < (period := (picture.captured - captured) / (picture.frame - frame)) < 0.2:
            self._periods.append(period)
            self.period = sorted(self._periods)[len(self._periods) // 2]


class Clocks:
    """Maps every camera's stamps, and our own clock, to the timeline."""

    def __init__(self) -> None:
        self.latency = 0.0  # the usual time from a picture's place on the timeline to its arrival
        self.bad_stamps = 0
        self._clocks: dict[int, CameraClock] = {}
        self._leader: CameraClock | None = None  # the timeline keeps this clock's rate
        self._leader_offset = 0.0
        self._drift = 0.0  # our clock less the timeline

    def now(self, ours: float) -> float:
        return ours - self._drift

    def on_vision_clock(self, time: float) -> float:
        return time + self._drift - self._leader_offset

    def period(self, slot: int) -> float:
        return self._clocks[slot].period

    def taken(self, slot: int, picture: Detections) -> float:
        """When the picture was taken. With a bad stamp, its arrival decides."""
        by_arrival = self.now(picture.received) - self.latency
        if not 0 <= picture.sent - picture.captured < MOST_LATE:
            picture = self._with_one_stamp(slot, picture)
        clock = self._clocks.get(slot)
        if clock is None or clock.doubts >= PATIENCE:
            clock = self._clocks[slot] = CameraClock(picture)
        captured = clock.read(picture)
        if captured is None:
            self.bad_stamps += 1
            return by_arrival
        offset = self._shared_offset(clock)
        if clock is self._leader:
            self._drift += offset - self._leader_offset
            self._leader_offset = offset
        elif self._leader is None or picture.received - self._leader.heard > 0.03 + clock.slack:
            self._leader, self._leader_offset = clock, offset
        elif abs(offset - self._leader_offset) < clock.slack:
            offset = self._leader_offset
        time = captured + offset - self._drift
        change = self.now(picture.received) - time - self.latency
        self.latency += 0.05 * min(change, 0.02) if self.latency else change  # a stall is not the usual
        return time

    def _with_one_stamp(self, slot: int, picture: Detections) -> Detections:
        """The two stamps disagree. Capture is the better one, unless it alone has left the camera's clock."""
        if clock := self._clocks.get(slot):
            by_sent, by_captured = (
                abs(picture.received - at - clock.offset) for at in (picture.sent, picture.captured)
            )
            if by_sent < MOST_EARLY < by_captured:
                self.bad_stamps += 1
                return picture._replace(captured=picture.received - clock.offset - self.latency)
        return picture._replace(sent=picture.captured)

    def _shared_offset(self, clock: CameraClock) -> float:
        offset = clock.offset
        for other in self._clocks.values():
            if clock.offset - SAME_CLOCK < other.offset < offset and clock.heard - other.heard < 0.1:
                offset = other.offset
        return offset
