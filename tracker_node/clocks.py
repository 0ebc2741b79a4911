"""When each frame was captured, on one timeline, whatever the cameras' own clocks say.

The timeline runs at the cameras' rate, since the ball obeys a simulator's clock and not ours. A frame has three times:
`captured` and `sent` on its camera's clock, and `received` on ours. Its transit is received − sent.
"""

import math

import numpy as np

from soccer_core.jit import kernel
from soccer_core.vision import Detections
from tracker_node.cameras import NEVER, OVERHEAD_SLOTS, Record, Records
from tracker_node.kalman import Array

DEFAULT_PERIOD, MIN_PERIOD, MAX_PERIOD = 1 / 60, 0.001, 0.2
SAME_CLOCK = 0.02  # s: cameras whose clocks agree this well share one; the rest is the network
SHARING_TIMEOUT = 0.1  # s: a camera that is silent for longer says nothing about a shared clock
REFERENCE_TIMEOUT = 0.03  # s: likewise, another camera's clock becomes the timeline's reference
MAX_EARLY, MAX_LATE = 0.1, 0.5  # s: a stamp further than these from its frame's arrival is rejected
MAX_ODD_STAMPS = 3  # so many in a row are the new truth
REORDER_TOLERANCE = 0.05  # s: how far an overtaken frame's stamp may differ from what its number says
TRANSITS, RECENT_TRANSITS = 10, 5  # how many are kept, and how many of them count as recent
MIN_DRIFT, DRIFT_LEAD = 0.003, 0.8  # transits that rise by more seconds than this are extrapolated, by that share
PERIODS = 15  # the period is the median of so many measurements
MAX_PHASE_ERROR = 0.003  # s: a stamp further than this from a whole number of periods is irregular
REGULARITY_RATE, MIN_REGULARITY = 0.05, 0.3  # a camera with this share of regular stamps has its others corrected
LATENCY_RATE, MAX_LATENCY_STEP = 0.05, 0.02  # of the running mean; the cap keeps a stall out of it

CLOCK = np.dtype(
    [
        ("last_heard", float),
        ("period", float),
        ("offset", float),  # our clock minus its clock, by the quickest recent packet
        ("frame", np.int64),  # the number, stamp and latency of its newest frame
        ("captured", float),
        ("latency", float),
        ("regularity", float),  # the share of recent stamps that were regular
        ("corrected", np.int64),  # stamps in a row
        ("rejected", np.int64),
        ("transit_count", np.int64),
        ("transits", float, TRANSITS),  # this and the other histories have the newest first
        ("stamp_count", np.int64),
        ("frames", float, 3),
        ("stamps", float, 3),
        ("period_count", np.int64),
        ("periods", float, PERIODS),
    ]
)
TIMELINE = np.dtype(
    [
        ("drift", float),  # our clock minus the timeline
        ("latency", float),  # the usual time from a frame's place on the timeline to its arrival
        ("reference", np.int64),  # the slot of the camera whose clock's rate the timeline keeps, or -1
        ("reference_heard", float),
        ("reference_offset", float),
        ("bad_stamps", np.int64),
    ]
)


class Clocks:
    """Maps every camera's stamps, and our own clock, to the timeline."""

    def __init__(self) -> None:
        self._clocks = np.zeros(OVERHEAD_SLOTS, CLOCK)
        self._clocks["last_heard"] = NEVER
        self._timeline = np.array([(0.0, 0.0, -1, NEVER, 0.0, 0)], TIMELINE)
        self.period = DEFAULT_PERIOD  # of the camera that was heard last
        self.latency = 0.0  # as in TIMELINE
        self.drift = 0.0  # subtract it from a time on our clock to get the timeline's
        self.vision_offset = 0.0  # add it to a time on the timeline to get the reference camera's

    @property
    def bad_stamps(self) -> int:
        """The number of stamps that were rejected so far."""
        return int(self._timeline["bad_stamps"][0])

    def capture_time(self, slot: int, frame: Detections) -> float:
        """Returns when the frame was captured, on the timeline. With a bad stamp, its arrival decides."""
        time, self.period, self.latency, self.drift, self.vision_offset = _observe(
            self._timeline, self._clocks, slot, frame.frame, frame.captured, frame.sent, frame.received
        )
        return time


@kernel
def _observe(
    timelines: Records, clocks: Records, slot: int, frame: int, captured: float, sent: float, received: float
) -> tuple[float, ...]:
    """Returns the capture time, and the new values of the attributes of `Clocks`."""
    timeline, clock = timelines[0], clocks[slot]
    time = received - timeline.drift - timeline.latency
    if not 0 <= sent - captured < MAX_LATE:  # the stamps disagree: capture is the better one, unless it alone is wild
        if clock.transit_count and abs(received - sent - clock.offset) < MAX_EARLY < abs(
            received - captured - clock.offset
        ):
            timeline.bad_stamps += 1
            captured = received - clock.offset - timeline.latency
        else:
            sent = captured
    if not clock.transit_count or clock.rejected >= MAX_ODD_STAMPS:
        _restart(clock, frame, received - sent)
        timeline.reference = -1 if timeline.reference == slot else timeline.reference
    clock.last_heard = received
    if timeline.reference == slot:
        timeline.reference_heard = received
    if _is_plausible(clock, frame, captured, received - sent):
        clock.rejected = 0
        captured = _read(clock, frame, captured, sent, received)
        offset = _timeline_offset(timeline, clocks, slot)
        time = captured + offset - timeline.drift
        change = received - timeline.drift - time - timeline.latency
        timeline.latency += LATENCY_RATE * min(change, MAX_LATENCY_STEP) if timeline.latency else change
    else:
        clock.rejected += 1
        timeline.bad_stamps += 1
    return time, clock.period, timeline.latency, timeline.drift, timeline.drift - timeline.reference_offset


@kernel
def _restart(clock: Record, frame: int, transit: float) -> None:
    """Forgets all about a camera's clock, and starts from this frame."""
    clock.period, clock.frame, clock.captured = DEFAULT_PERIOD, frame, -math.inf
    clock.offset = clock.transits[0] = transit
    clock.transit_count, clock.stamp_count, clock.period_count = 1, 0, 0
    clock.latency, clock.regularity, clock.corrected, clock.rejected = 0.0, 0.0, 0, 0


@kernel
def _is_plausible(clock: Record, frame: int, captured: float, transit: float) -> bool:
    """Returns whether a stamp can come from the same clock as those before it.

    A frame that was overtaken is as far behind by its number as by its stamp. Otherwise the clock was set back.
    """
    frames, elapsed = frame - clock.frame, captured - clock.captured
    set_back = elapsed < -clock.period and (frames > 0 or abs(frames * clock.period - elapsed) > REORDER_TOLERANCE)
    return not set_back and clock.offset - MAX_EARLY < transit < clock.transits[0] + MAX_LATE


@kernel
def _read(clock: Record, frame: int, captured: float, sent: float, received: float) -> float:
    """Learns from a plausible stamp, and returns it, corrected if need be."""
    if frame <= clock.frame and captured < clock.captured:
        return captured
    clock.transit_count = _push(clock.transits, clock.transit_count, received - sent)
    clock.offset = _quickest_transit(clock)
    clock.captured, clock.frame = _regularized(clock, frame, captured, received), frame
    _measure_period(clock, frame, captured)
    return clock.captured


@kernel
def _push(history: Array, count: int, value: float) -> int:
    """Puts a value at the front of a history that holds `count`, and returns how many it holds then."""
    for index in range(len(history) - 1, 0, -1):
        history[index] = history[index - 1]
    history[0] = value
    return min(count + 1, len(history))


@kernel
def _quickest_transit(clock: Record) -> float:
    """Returns the least recent transit. A simulator that runs slow falls ever further behind, so it is extrapolated."""
    recent = least = math.inf
    for index in range(clock.transit_count):
        least = min(least, clock.transits[index])
        recent = least if index < RECENT_TRANSITS else recent
    rise = recent - least
    return min(clock.transits[0], recent + DRIFT_LEAD * rise) if rise > MIN_DRIFT else least


@kernel
def _regularized(clock: Record, frame: int, captured: float, received: float) -> float:
    """Returns the stamp, or where the period puts it if a regular camera's frame came on time with an irregular one."""
    expected = clock.captured + (frame - clock.frame) * clock.period
    if not math.isfinite(expected):
        return captured
    error, latency = captured - expected, received - captured
    irregular = abs(error - clock.period * np.rint(error / clock.period)) > MAX_PHASE_ERROR
    clock.regularity += REGULARITY_RATE * (1 - irregular - clock.regularity)
    came_on_time = abs(latency + error - clock.latency) < abs(latency - clock.latency)
    if irregular and came_on_time and clock.regularity > MIN_REGULARITY and clock.corrected < MAX_ODD_STAMPS:
        clock.corrected += 1
        return expected
    clock.corrected, clock.latency = 0, latency
    return captured


@kernel
def _measure_period(clock: Record, frame: int, captured: float) -> None:
    """Measures the period across two frames, which cancels an error in every other stamp."""
    _push(clock.frames, clock.stamp_count, float(frame))
    clock.stamp_count = _push(clock.stamps, clock.stamp_count, captured)
    frames, elapsed = frame - clock.frames[clock.stamp_count - 1], captured - clock.stamps[clock.stamp_count - 1]
    if frames > 0 and MIN_PERIOD < elapsed / frames < MAX_PERIOD:
        clock.period_count = _push(clock.periods, clock.period_count, elapsed / frames)
        for candidate in clock.periods[: clock.period_count]:
            below = equal = 0
            for other in clock.periods[: clock.period_count]:
                below, equal = below + (other < candidate), equal + (other == candidate)
            if below <= clock.period_count // 2 < below + equal:
                clock.period = candidate


@kernel
def _timeline_offset(timeline: Record, clocks: Records, slot: int) -> float:
    """Returns our clock minus this camera's, and lets the timeline drift with the reference camera's clock.

    Cameras on one clock all take the least offset among them, so that the network does not shift their frames.
    """
    clock = clocks[slot]
    offset = clock.offset
    for other in clocks:
        if clock.offset - SAME_CLOCK < other.offset < offset and clock.last_heard - other.last_heard < SHARING_TIMEOUT:
            offset = other.offset
    # In a slow replay the transits run away, and cameras on one clock then differ by more.
    tolerance = SAME_CLOCK + 2 * abs(clock.transits[0] - clock.transits[clock.transit_count - 1]) / clock.transit_count
    if timeline.reference == slot:
        timeline.drift += offset - timeline.reference_offset
        timeline.reference_offset = offset
    elif clock.last_heard - timeline.reference_heard > REFERENCE_TIMEOUT + tolerance:
        timeline.reference, timeline.reference_heard, timeline.reference_offset = slot, clock.last_heard, offset
    elif abs(offset - timeline.reference_offset) < tolerance:
        return timeline.reference_offset
    return offset
