"""Dead reckoning: integrates the bridge's velocities, and keeps a history so that a late frame finds its pose."""

import cmath
from collections import deque
from typing import NamedTuple

from soccer_core.geometry import ZERO, Vec

HISTORY = 1.0  # s
TIMEOUT = 0.25  # s without a velocity, after which the robot is taken to stand still
MAX_MOTION = 100  # speed plus angular speed; a greater value is corrupt


class OdometryPose(NamedTuple):
    """Holds the pose at one time in the odometry frame, which drifts but is never corrected and so never jumps."""

    time: float
    position: complex
    heading: float

    def motion_to(self, other: "OdometryPose") -> tuple[complex, float]:
        """Returns the displacement to `other`, in the robot's frame at this pose, and the change of heading."""
        return (other.position - self.position) * cmath.rect(1.0, -self.heading), other.heading - self.heading


class Odometer:
    """Integrates the robot's velocity into a pose, and answers for any recent time."""

    def __init__(self) -> None:
        self.velocity, self.spin = ZERO, 0.0  # the velocity is forward and left
        self._history: deque[OdometryPose] = deque()

    def is_live(self, now: float) -> bool:
        """Returns whether a velocity has arrived within the timeout."""
        return bool(self._history) and now - self._history[-1].time < TIMEOUT

    def note(self, velocity: Vec, spin: float, time: float) -> None:
        """Integrates up to a new measurement, by the trapezoidal rule. A corrupt or out-of-order one is ignored."""
        if not velocity.length + abs(spin) < MAX_MOTION or (self._history and time <= self._history[-1].time):
            return
        self.velocity, self.spin = (self.velocity + velocity) / 2, (self.spin + spin) / 2  # since the last one
        self._history.append(self.at(time))
        self.velocity, self.spin = velocity, spin
        while self._history[0].time < time - HISTORY:
            self._history.popleft()

    def at(self, time: float) -> OdometryPose:
        """Returns the pose at `time`: interpolated within the history, and extrapolated after it."""
        if not self._history:
            return OdometryPose(time, 0j, 0.0)
        later = self._history[-1]
        if time >= later.time:
            dt = min(time - later.time, TIMEOUT)
            step = complex(*self.velocity) * cmath.rect(dt, later.heading + self.spin * dt / 2)
            return OdometryPose(time, later.position + step, later.heading + self.spin * dt)
        for earlier in reversed(self._history):
            if earlier.time <= time:
                fraction = (time - earlier.time) / (later.time - earlier.time)
                position = earlier.position + (later.position - earlier.position) * fraction
                return OdometryPose(time, position, earlier.heading + (later.heading - earlier.heading) * fraction)
            later = earlier
        return later._replace(time=time)
