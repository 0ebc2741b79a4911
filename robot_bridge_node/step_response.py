"""Measures each wheel's step response: rise time, overshoot and settling time (Triton 2021, 4.4)."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from robot_bridge_node.selftest import Hold
from soccer_core.settings import BadInput
from soccer_wire.serial import ENCODER_STEP, Drive, Report, difference

REST, DURATION = 0.4, 0.6  # s before each step, and of the step
RISE = (0.1, 0.9)  # shares of the target between which the rise is timed
SETTLING_BAND = 0.05  # share of the target, either way
MOVING = 0.02  # share of the target, above which the wheel has started
SETTLED_FOR = 0.1  # s, at least, at the record's end


class StepResponse(NamedTuple):
    """One wheel's speed after a step from rest. Time runs from the last sample before the wheel moved."""

    wheel: int
    target: float  # rad/s
    times: NDArray[np.float64]
    speeds: NDArray[np.float64]

    @property
    def rise_time(self) -> float:
        """The time from 10% to 90% of the target; infinite if the wheel never gets there."""
        low, high = map(self._time_of_reaching, RISE)
        return high - low if math.isfinite(high) else math.inf

    @property
    def overshoot(self) -> float:
        """How far the highest speed exceeds the target, as a share of it."""
        return max(0.0, float(self.speeds.max()) / self.target - 1)

    @property
    def settling_time(self) -> float:
        """The time from which the speed stays within 5% of the target; infinite if it does not."""
        errors = abs(self.speeds / self.target - 1)
        outside = np.flatnonzero(errors > SETTLING_BAND)
        last = outside[-1] if outside.size else 0
        if self.times[-1] - self.times[last] < SETTLED_FOR:
            return math.inf
        return float(np.interp(SETTLING_BAND, errors[[last + 1, last]], self.times[[last + 1, last]]))

    def __str__(self) -> str:
        rise, settling = (
            f"{1e3 * time:.0f} ms" if math.isfinite(time) else "never" for time in (self.rise_time, self.settling_time)
        )
        return f"wheel {self.wheel}: rise time {rise}, overshoot {self.overshoot:.0%}, settling time {settling}"

    def _time_of_reaching(self, share: float) -> float:
        """Returns when the speed first reaches this share of the target, interpolated between two samples."""
        reached = np.flatnonzero(self.speeds >= share * self.target)
        if not reached.size:
            return math.inf
        pair = slice(max(0, reached[0] - 1), reached[0] + 1)
        return float(np.interp(share * self.target, self.speeds[pair], self.times[pair]))


def record_steps(hold: Hold, wheels: int, target: float) -> Iterator[StepResponse]:
    """Steps one wheel after another from rest to `target`, and yields each response."""
    for wheel in range(wheels):
        step = Drive(wheels=tuple(target if each == wheel else 0.0 for each in range(wheels)))
        yield step_response(hold(Drive(), REST)[-3:] + hold(step, DURATION), wheel, target)


def step_response(reports: Sequence[Report], wheel: int, target: float) -> StepResponse:
    """Returns a wheel's response, from four reports or more that begin at rest. Raises BadInput after a restart.

    Speeds are differences of the encoder, through a median filter of three. That takes out the lone spike that comes
    when a motor controller's clock slips past the STM32's.
    """
    clocks = np.array([difference(each.clock, reports[0].clock, 32) for each in reports]) * 1e-6
    if min(np.diff(clocks)) <= 0:
        raise BadInput("the STM32 restarted during the step; check its power supply")
    angles = np.array([difference(each.encoders[wheel], reports[0].encoders[wheel], 32) for each in reports])
    raw = np.diff(angles) * ENCODER_STEP / np.diff(clocks)
    speeds = np.median([raw[:-2], raw[1:-1], raw[2:]], axis=0)
    times = ((clocks[1:] + clocks[:-1]) / 2)[1:-1]
    start = max(0, int(np.argmax(abs(speeds) > MOVING * target)) - 1)
    return StepResponse(wheel, target, times[start:] - times[start], speeds[start:])
