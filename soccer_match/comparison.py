"""Tells whether one team is really better than another, from the goal differences of their games.

A *sample* is the first team's goals minus the second's: in one game, or averaged over a pair of games that share a
seed and swap the colours. Pairing cancels whatever luck lies in the field and the kick-off.
"""

import math
from collections.abc import Sequence
from enum import Enum
from statistics import fmean
from typing import NamedTuple

ERROR_RATE = 0.05
# Goals are whole numbers, so a few samples can all be equal by chance. Adding this to their sum of squared deviations
# keeps such a run from giving an interval of no width. It is what one goal more, in one game of a pair, would add.
LEAST_SQUARES = 0.5**2
PRIOR_PRECISION = 2.0  # c² in `confidence_sequence`; it suits differences of about half a standard deviation


class Verdict(str, Enum):
    """How the first team compares with the second."""

    BETTER = "better"
    WORSE = "worse"
    EQUAL = "equal"  # to within a margin
    UNDECIDED = "undecided"


class Difference(NamedTuple):
    """A mean goal difference for each game, and its 95% interval, which is infinite while samples are too few."""

    mean: float
    radius: float = math.inf

    @property
    def interval(self) -> tuple[float, float]:
        """The lowest and the highest value that the samples allow."""
        return self.mean - self.radius, self.mean + self.radius

    def verdict(self, margin: float = 0.0) -> Verdict:
        """Returns what the interval shows. Teams are equal if all of it lies within `margin` of zero."""
        low, high = self.interval
        if low > 0 or high < 0:
            return Verdict.BETTER if low > 0 else Verdict.WORSE
        return Verdict.EQUAL if -margin < low and high < margin else Verdict.UNDECIDED

    def __str__(self) -> str:
        low, high = self.interval
        interval = f"95% interval {low:+.2f} to {high:+.2f}" if math.isfinite(low) else "too few games for an interval"
        return f"{self.mean:+.2f} ({interval})"


def pair_means(differences: Sequence[float]) -> list[float]:
    """Returns the mean of the first two games, of the next two, and so on. A last game with no partner is left out."""
    return [(first + second) / 2 for first, second in zip(differences[::2], differences[1::2], strict=False)]


def t_interval(samples: Sequence[float]) -> Difference:
    """Returns Student's interval, mean ± t s / √n. It holds only if n was fixed before the games were played."""
    from scipy.special import stdtrit

    count = len(samples)
    if count < 2:
        return Difference(fmean(samples or [0.0]))
    standard_error = math.sqrt(_squares(samples) / (count - 1) / count)
    return Difference(fmean(samples), float(stdtrit(count - 1, 1 - ERROR_RATE / 2)) * standard_error)


def confidence_sequence(samples: Sequence[float]) -> Difference:
    """Returns an interval that holds after every sample at once, so that one may stop as soon as it is clear.

    It inverts the mixture sequential t-test. With S and V the sum, and the sum of squares, of n samples less a supposed
    mean, the likelihood ratio against that mean, averaged over effect sizes ~ N(0, 1/c²), is

        E = √(c² / (n + c²)) · (1 − S² / ((n + c²) V))^(−n/2)

    For the true mean of normal samples E is a martingale, and by Ville's inequality the chance that it ever reaches 1/α
    is at most α. The interval holds each mean with E < 1/α. Solving for that gives the radius below.
    """
    count = len(samples)
    if not count:
        return Difference(0.0)
    weight = count + PRIOR_PRECISION
    bound = weight * (1 - (ERROR_RATE**2 * PRIOR_PRECISION / weight) ** (1 / count))  # E < 1/α means S² / V < bound
    if bound >= count:
        return Difference(fmean(samples))
    return Difference(fmean(samples), math.sqrt(bound * _squares(samples) / count / (count - bound)))


def _squares(samples: Sequence[float]) -> float:
    mean = fmean(samples)
    return sum((sample - mean) ** 2 for sample in samples) + LEAST_SQUARES
