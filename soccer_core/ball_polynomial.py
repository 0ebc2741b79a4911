"""Triton's model of a flat kick (2021, 5.2): the distance is a fitted polynomial in the kick's speed and the time."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from soccer_core.settings import BadInput, setting

Numbers = NDArray[np.float64]

DEGREE = 5
POWERS = np.array([(i, j) for j in range(1, DEGREE + 1) for i in range(DEGREE + 1 - j)])  # of speed and of time
SAMPLES = 200  # of the distance, among which a time is looked up
RANK_CUTOFF = 1e-8  # share of the largest singular value below which the fit ignores one

# Fitted to kicks on the built-in field by `python -m bench.papers.methods`.
BUILT_IN = (
    *(0.1449, 16.3476, 4.5921, -1.5343, 0.4955),
    *(-4.8219, -15.8309, -5.1872, 0.4926),
    *(15.0282, 24.8098, 1.8731),
    *(-21.7271, -11.8130),
    10.0609,
)


@dataclass(frozen=True)
class BallPolynomial:
    """The distance Σ cᵢⱼ (v / max_speed)ⁱ (t / duration)ʲ, for i + j ≤ 5 and j ≥ 1. `soccer calibrate` fits it."""

    coefficients: tuple[float, ...] = setting(BUILT_IN, "The 15 cᵢⱼ, with i counting fastest", "m", (-1e9, 1e9))
    min_speed: float = setting(1.508, "Speed of the slowest kick that it was fitted to", "m/s", (0.0, 15.0))
    max_speed: float = setting(6.493, "Speed of the fastest", "m/s", (0.01, 15.0))
    duration: float = setting(2.983, "Longest time after a kick that it was fitted to", "s", (0.01, 1000.0))

    def __post_init__(self) -> None:
        if len(self.coefficients) != len(POWERS):
            raise BadInput(f"ball_polynomial.coefficients must be {len(POWERS)} numbers, as `soccer calibrate` writes")

    @classmethod
    def fit(cls, speeds: Numbers, times: Numbers, distances: Numbers) -> "BallPolynomial":
        """Returns the least-squares fit to samples, each with its kick's speed and the time and distance since."""
        slowest, fastest, duration = float(speeds.min()), float(speeds.max()), float(times.max())
        coefficients = np.linalg.lstsq(_terms(speeds / fastest, times / duration), distances, rcond=RANK_CUTOFF)[0]
        return cls(tuple(coefficients.tolist()), slowest, fastest, duration)

    def distances(self, speeds: Numbers, times: Numbers) -> Numbers:
        """Returns how far the ball has gone at each time, after a kick at each speed."""
        return _terms(speeds / self.max_speed, times / self.duration) @ self.coefficients

    def time_to(self, distance: float, speed: float) -> float | None:
        """Returns when a ball that was kicked at `speed` has gone that far.

        It returns None beyond what was fitted, where a polynomial means nothing, and beyond where the ball stops.
        """
        if not self.min_speed <= speed <= self.max_speed:
            return None
        times = np.linspace(0.0, self.duration, SAMPLES)
        gone = self.distances(np.full(SAMPLES, speed), times)
        moving = 1 + int(np.cumprod(np.diff(gone) > 0).sum())  # the samples up to the first maximum
        return float(np.interp(distance, gone[:moving], times[:moving])) if distance <= gone[moving - 1] else None


def _terms(speeds: Numbers, times: Numbers) -> Numbers:
    """Returns each term of the polynomial without its coefficient, indexed [sample, term]."""
    return np.asarray(speeds[:, None] ** POWERS[:, 0] * times[:, None] ** POWERS[:, 1])
