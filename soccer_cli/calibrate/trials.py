"""Fits a kicker's curve to a table of trial kicks."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from soccer_core.settings import BadInput
from soccer_core.text import read_headings, read_table
from soccer_core.units import SHARE

OUTCOMES = {"speed": ("flat", "m/s"), "distance": ("chip", "m")}  # column: the kicker, and the unit
OTHER_UNITS = {"power": "%", "speed": "km/h", "distance": "cm"}  # examples, for a message
FARTHEST = 20.0  # m/s or m; anything greater is in another unit


class Curve(NamedTuple):
    """The power that a kicker needs, as a quadratic in the speed or distance that is asked for."""

    kicker: str  # flat or chip
    coefficients: tuple[float, ...]  # of power = a + b x + c x²
    trials: list[tuple[float, float]]  # power, and what came of it
    error: float  # root mean square, in `unit`
    unit: str


def fit_kicker(path: str | Path) -> Curve:
    """Fits the columns power and speed (flat kicks), or power and distance (chips). Raises BadInput."""
    columns = sorted(read_headings(path).keys() & OUTCOMES.keys())
    if len(columns) != 1:
        raise BadInput(f"{path}: needs the column power, and either speed (flat kicks) or distance (chips)")
    column, (kicker, unit) = columns[0], OUTCOMES[columns[0]]
    power, outcome = np.array(read_table(path, (f"power ({SHARE})", f"{column} ({unit})"))).T
    for name, values, most, what in (("power", power, 1.0, "a share"), (column, outcome, FARTHEST, f"in {unit}")):
        if len(wrong := values[(values < 0) | (values > most)]):
            advice = f"name any other unit in the heading, as in `{name} ({OTHER_UNITS[name]})`"
            raise BadInput(f"{path}: {name} must be {what}, from 0 to {most:g}, not {wrong[0]:g}; {advice}")
    power, outcome = power[outcome > 0], outcome[outcome > 0]  # a kick too weak to move the ball lies on no curve
    if min(len(set(power)), len(set(outcome.round(2)))) < 3:
        raise BadInput(f"{path}: needs trials that moved the ball at three different powers or more")
    a, b, c = np.polynomial.polynomial.polyfit(outcome, power, 2)
    derivatives = b + 2 * c * outcome
    if derivatives.min() <= 0 or max(abs(a), abs(b), abs(c)) > 100:
        raise BadInput(
            f"{path}: {column} does not rise steadily with power; check the table, or leave out its flat end"
        )
    residuals = (a + b * outcome + c * outcome**2 - power) / derivatives
    trials = list(zip(power.tolist(), outcome.tolist(), strict=True))
    return Curve(kicker, (float(a), float(b), float(c)), trials, float(np.sqrt(np.mean(residuals**2))), unit)
