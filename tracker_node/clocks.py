"""When each frame was captured, on one timeline, whatever the cameras' own clocks say.

The timeline runs at the cameras' rate, since the ball obeys a simulator's clock and not ours. A frame has three times:
`captured` and `sent` on its camera's clock, and `received` on ours. Its transit is received − sent.

A camera takes its frames at a steady rate, but the computer stamps them when it gets round to it, often some
milliseconds off. So the stamps are smoothed, by an alpha-beta filter on the frame number.
"""

import math

import numpy as np

from soccer_core.jit import kernel
from soccer_core.vision import Detections
from tracker_node.cameras import NEVER, SLOTS, Record, Records

DEFAULT_PERIOD, MIN_PERIOD, MAX_PERIOD = 1 / 60, 0.001, 0.2
SAME_CLOCK = 0.02  # s: cameras whose clocks agree this well share one; the rest is the network
SHARING_TIMEOUT = 0.1  # s: a camera that is silent for longer says nothing about a shared clock
REFERENCE_TIMEOUT = 0.03  # s: likewise, another camera's clock becomes the timeline's reference
MAX_EARLY, MAX_LATE = 0.1, 0.5  # s: a stamp further than these from its frame's arrival is rejected
MAX_ODD_STAMPS = 3  # so many in a row are the new truth
REORDER_TOLERANCE = 0.05  # s: how far an overtaken frame's stamp may differ from what its number says
TRANSITS, RECENT_TRANSITS = 10, 5  # how many are kept, and how many of them count as recent
MIN_DRIFT, DRIFT_LEAD = 0.003, 0.8  # transits that rise by more seconds than this are extrapolated, by that share
MIN_GAIN, GAIN_STEP, GAIN_LEAK = 0.04, 0.01, 0.2  # of the smoothing; see `_smoothed`
PERIOD_GAIN = 0.125  # beta over alpha squared
SETTLED_FRAMES, SKIP = 8, 0.75  # after so many frames, a stamp that is off by this share of the period shows a skip
MAX_CORRECTION = 0.012  # s: no stamp is moved further
LATENCY_RATE, MAX_LATENCY_STEP = 0.05, 0.02  # of the running mean; the cap keeps a stall out of it

CLOCK = np.dtype(
    [
        ("last_heard", float),
        ("period", float),
        ("offset", float),  # our clock minus its clock, by the quickest recent packet
        ("frame", np.int64),  # the number and the smoothed stamp of its newest frame
        ("captured", float),
        ("frames", np.int64),  # that were smoothed
        ("gain", float),  # alpha
        ("error", float),  # the newest stamp minus what the period predicted
        ("rejected", np.int64),  # stamps in a row
        ("transit_count", np.int64),
        ("transits", float, TRANSITS),  # the newest first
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
        ("used_slots", np.int64),
    ]
)


class Clocks:
    """Maps every camera's stamps, and our own clock, to the timeline."""

    def __init__(self) -> None:
        self._clocks = np.zeros(SLOTS, CLOCK)
        self._clocks["last_heard"] = NEVER
        self._timeline = np.array([(0.0, 0.0, -1, NEVER, 0.0, 0, 0)], TIMELINE)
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
    clock.last_heard, timeline.used_slots = received, max(timeline.used_slots, slot + 1)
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
    clock.transit_count, clock.frames, clock.rejected, clock.gain, clock.error = 1, 0, 0, MIN_GAIN, 0.0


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
    """Learns from a plausible stamp, and returns it smoothed."""
    if frame < clock.frame and captured < clock.captured:  # it was overtaken
        return captured
    for index in range(TRANSITS - 1, 0, -1):
        clock.transits[index] = clock.transits[index - 1]
    clock.transits[0], clock.transit_count = received - sent, min(clock.transit_count + 1, TRANSITS)
    clock.offset = _quickest_transit(clock)
    clock.captured, clock.frame = _smoothed(clock, frame, captured), frame
    return clock.captured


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
def _smoothed(clock: Record, frame: int, captured: float) -> float:
    """Returns expected + alpha × error, where the error is the stamp minus what the period predicts.

    The period moves by beta × error. Both gains start as those of a least-squares line, and fall to a level that
    adapts: errors that keep their sign mean that the frames really are irregular, and raise it toward 1.
    """
    frames, count = frame - clock.frame, clock.frames + 1
    clock.frames = count
    if count == 1 or frames <= 0:
        return captured
    error = captured - clock.captured - frames * clock.period
    if count > SETTLED_FRAMES and abs(error) > SKIP * clock.period:  # SSL-Vision does not count a frame that it missed
        error -= clock.period * np.rint(error / clock.period)
    lean = math.copysign(1.0, error * clock.error) - GAIN_LEAK
    clock.gain, clock.error = min(1.0, max(MIN_GAIN, clock.gain + GAIN_STEP * lean)), error
    alpha = max(clock.gain, (4 * count - 2) / (count * (count + 1)))
    beta = max(PERIOD_GAIN * clock.gain**2, 6 / (count * (count + 1)))
    clock.period = min(MAX_PERIOD, max(MIN_PERIOD, clock.period + beta * error / frames))
    return captured - min(MAX_CORRECTION, max(-MAX_CORRECTION, (1 - alpha) * error))


@kernel
def _timeline_offset(timeline: Record, clocks: Records, slot: int) -> float:
    """Returns our clock minus this camera's, and lets the timeline drift with the reference camera's clock.

    Cameras on one clock all take the least offset among them, so that the network does not shift their frames.
    """
    clock = clocks[slot]
    offset = clock.offset
    for other in clocks[: timeline.used_slots]:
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
