"""The bridge's velocities, added up and remembered, so that a late picture finds the robot as it then stood."""

import cmath
from collections import deque
from typing import NamedTuple

from soccer_core.geometry import ZERO, Vec

MEMORY = 1.0
SILENCE = 0.25


class Reading(NamedTuple):
    """In a frame of the odometer's own, which no correction ever moves."""

    time: float
    place: complex
    heading: float

    def to(self, other: "Reading") -> tuple[complex, float]:
        """The step, in the robot's frame, and the turn."""
        return (other.place - self.place) * cmath.rect(1.0, -self.heading), other.heading - self.heading


class Odometer:
    """With no word from the bridge, the robot is taken to stand."""

    def __init__(self) -> None:
        self.velocity, self.spin = ZERO, 0.0  # forward and left
        self._readings: deque[Reading] = deque()

    def is_live(self, now: float) -> bool:
        return bool(self._readings) and now - self._readings[-1].time < SILENCE

    def note(self, velocity: Vec, spin: float, time: float) -> None:
        if not velocity.length + abs(spin) < 100 or (self._readings and time <= self._readings[-1].time):
            return
        self.velocity, self.spin = (self.velocity + velocity) / 2, (self.spin + spin) / 2  # since the last one
        self._readings.append(self.at(time))
        self.velocity, self.spin = velocity, spin
        while self._readings[0].time < time - MEMORY:
            self._readings.popleft()

    def at(self, time: float) -> Reading:
        if not self._readings:
            return Reading(time, 0j, 0.0)
        later = self._readings[-1]
        if time >= later.time:
            dt = min(time - later.time, SILENCE)
            step = complex(*self.velocity) * cmath.rect(dt, later.heading + self.spin * dt / 2)
            return Reading(time, later.place + step, later.heading + self.spin * dt)
        for earlier in reversed(self._readings):
            if earlier.time <= time:
                share = (time - earlier.time) / (later.time - earlier.time)
                place = earlier.place + (later.place - earlier.place) * share
                return Reading(time, place, earlier.heading + (later.heading - earlier.heading) * share)
            later = earlier
        return later._replace(time=time)
