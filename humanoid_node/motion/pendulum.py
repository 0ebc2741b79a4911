"""The reference zero-moment point (ZMP) of a step, and the torso's trajectory that produces it (UPennalizers 3.1).

Points are complex numbers, x + yj, and time is the step's phase φ, from 0 to 1. Three misprints are corrected: the
ZMP ends at the torso's end and not at its start, the pendulum's time constant is squared, and the last branch's
sinh is of φ − φ2.
"""

import math


class Pendulum:
    """Solves p = x − φ_ZMP² x″ for the torso x, with x(0) = `start` and x(1) = `end`.

    The ZMP p moves in a straight line from `start` to `support` until φ1, stays there, and moves to `end` from
    φ2 = 1 − φ1. `time_constant` is φ_ZMP = t_ZMP / t_step.
    """

    def __init__(self, start: complex, support: complex, end: complex, phase_1: float, time_constant: float) -> None:
        self._support, self._time_constant = support, time_constant
        self._phase_1, self._phase_2 = phase_1, 1 - phase_1
        self._first_slope, self._last_slope = (support - start) / phase_1, (end - support) / phase_1  # m and n
        at_start, at_end = start - self._particular(0.0), end - self._particular(1.0)
        growth = math.exp(1 / time_constant)
        self._rising = (at_end - at_start / growth) / (growth - 1 / growth)  # a
        self._falling = at_start - self._rising  # b

    def zmp(self, phase: float) -> complex:
        """Returns the reference ZMP p(φ)."""
        before, after = self._beyond_single_support(phase)
        return self._support + self._first_slope * before + self._last_slope * after

    def torso(self, phase: float) -> complex:
        """Returns x(φ): the particular solution, plus a e^(φ/φ_ZMP) + b e^(−φ/φ_ZMP)."""
        growth = math.exp(phase / self._time_constant)
        return self._particular(phase) + self._rising * growth + self._falling / growth

    def _particular(self, phase: float) -> complex:
        """Returns the ZMP, less the sinh terms that make the torso's velocity continuous where the ZMP's jumps."""
        before, after = (math.sinh(each / self._time_constant) for each in self._beyond_single_support(phase))
        return self.zmp(phase) - self._time_constant * (self._first_slope * before + self._last_slope * after)

    def _beyond_single_support(self, phase: float) -> tuple[float, float]:
        """Returns φ − φ1 before single support and φ − φ2 after it; each is 0 at other times."""
        return min(phase - self._phase_1, 0.0), max(phase - self._phase_2, 0.0)
