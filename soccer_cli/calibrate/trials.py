"""Fits a kicker's curve to a table of trial kicks."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from soccer_core.settings import BadInput
from soccer_core.text import read_headings, read_table

OUTCOMES = {"speed": ("flat", "m/s"), "distance": ("chip", "m")}  # column: the kicker, and the unit
FARTHEST = 20.0  # m/s or m; anything greater is in another unit


class Curve(NamedTuple):
    kicker: str  # flat or chip
    coefficients: tuple[float, ...]  # of power = a + b x + c x²
    trials: list[tuple[float, float]]  # power, and what came of it
    error: float  # root mean square, in `unit`
    unit: str


def fit_kicker(path: str | Path) -> Curve:
    """From the columns power and speed, for flat kicks, or power and distance, for chips. Raises BadInput."""
    columns = sorted(read_headings(path) & OUTCOMES.keys())
    if len(columns) != 1:
        raise BadInput(f"{path}: needs the column power, and either speed (flat kicks) or distance (chips)")
    column, (kicker, unit) = columns[0], OUTCOMES[columns[0]]
    power, outcome = np.array(read_table(path, ("power", column))).T
    for name, values, most, what in (("power", power, 1.0, "a share"), (column, outcome, FARTHEST, f"in {unit}")):
        if len(wrong := values[(values < 0) | (values > most)]):
            raise BadInput(f"{path}: {name} must be {what}, from 0 to {most:g}, not {wrong[0]:g}")
    power, outcome = power[outcome > 0], outcome[outcome > 0]  # a kick too weak to move the ball lies on no curve
    if min(len(set(power)), len(set(outcome.round(2)))) < 3:
        raise BadInput(f"{path}: needs trials that moved the ball at three different powers or more")
    a, b, c = np.polynomial.polynomial.polyfit(outcome, power, 2)
    slopes = b + 2 * c * outcome
    if slopes.min() <= 0 or max(abs(a), abs(b), abs(c)) > 100:
        raise BadInput(
            f"{path}: {column} does not rise steadily with power; check the table, or leave out its flat end"
        )
    misses = (a + b * outcome + c * outcome**2 - power) / slopes
    trials = list(zip(power.tolist(), outcome.tolist(), strict=True))
    return Curve(kicker, (float(a), float(b), float(c)), trials, float(np.sqrt(np.mean(misses**2))), unit)
