"""Two models of a ball on the ground, fitted to the same runs: the league's two phases, and Triton's polynomial."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from soccer_core.models import BallModel

Array = NDArray[np.float64]

MOST_RUNS, MOST_SAMPLES = 40, 80
DEGREE = 5
SETTLING = 0.4


class Run(NamedTuple):
    """A stretch over which nothing touches the ball."""

    times: Array  # since its start
    places: Array  # rows of x and y
    kicked: bool  # it starts with a kick, and so skids first

    @property
    def settled(self) -> "Run":
        """After a rebound the ball's spin is unknown, so only the rolling that follows is of use."""
        if self.kicked:
            return self
        rolling = self.times >= SETTLING
        return Run(self.times[rolling] - SETTLING, self.places[rolling], False)

    @property
    def distances(self) -> Array:
        way = self.places[-1] - self.places[0]
        return np.asarray((self.places - self.places[0]) @ way / np.linalg.norm(way))


class BallFit(NamedTuple):
    model: BallModel
    runs: list[Run]
    two_phase: list[Array]  # each run's distances by the model
    polynomial: list[Array]
    shows_slide: bool

    def error(self, curves: list[Array]) -> float:
        """The root mean square."""
        misses = np.concatenate([curve - run.distances for curve, run in zip(curves, self.runs, strict=True)])
        return float(np.sqrt(np.mean(misses**2)))


def travelled(times: Array, speed: Array, slide: float, roll: float, share: Array) -> Array:
    slid = np.minimum(times, speed * (1 - share) / slide)
    rolled = np.minimum(times - slid, speed * share / roll)
    return np.asarray((speed - slide * slid / 2) * slid + (speed * share - roll * rolled / 2) * rolled)


def fit_ball(all_runs: list[Run]) -> BallFit | None:
    """One model for all runs, each with its own first speed and place. The longest runs are used."""
    from scipy.optimize import least_squares

    usable = [run for run in (each.settled for each in all_runs) if len(run.times) >= 10]
    runs = [_thinned(run) for run in sorted(usable, key=lambda run: -run.times[-1])[:MOST_RUNS]]
    if not runs:
        return None
    which = np.concatenate([np.full(len(run.times), index) for index, run in enumerate(runs)])
    times, distances = np.concatenate([run.times for run in runs]), np.concatenate([run.distances for run in runs])
    kicked, count = np.array([run.kicked for run in runs])[which], len(runs)
    usual = np.array([BallModel.slide, BallModel.roll, BallModel.roll_share])

    def curve(guess: Array) -> Array:
        speeds, starts = guess[3 : 3 + count], guess[3 + count :]
        return starts[which] + travelled(times, speeds[which], guess[0], guess[1], np.where(kicked, guess[2], 1.0))

    def misses(guess: Array) -> Array:
        """The faint pull toward the usual model only settles what the runs do not show."""
        return np.concatenate([curve(guess) - distances, 0.002 * np.log(guess[:3] / usual)])

    speeds = [np.clip(run.distances[4] / (run.times[4] - run.times[0]), 0.1, 12.0) for run in runs]
    bounds = [0.5, 0.02, 0.3, *[0.01] * count, *[-2.0] * count], [50.0, 5.0, 1.0, *[15.0] * count, *[2.0] * count]
    start = [*usual, *speeds, *[0.0] * count]
    best = least_squares(misses, start, bounds=bounds, loss="soft_l1", f_scale=0.01, x_scale="jac", max_nfev=60).x
    model, first_speeds = BallModel(*best[:3].tolist()), best[3 : 3 + count][which]
    skidding = kicked & (times < first_speeds * (1 - model.roll_share) / model.slide)
    starts, cuts = best[3 + count :][which], np.flatnonzero(np.diff(which)) + 1
    polynomial = starts + _polynomial(times, first_speeds, distances - starts, kicked)
    shows_slide = skidding.sum() >= 4 and model.slide > 4 * model.roll and model.roll_share < 0.85
    return BallFit(model, runs, np.split(curve(best), cuts), np.split(polynomial, cuts), bool(shows_slide))


def _polynomial(times: Array, speeds: Array, distances: Array, kicked: NDArray[np.bool_]) -> Array:
    """Triton 5.2: distance as a polynomial in first speed and time, less the terms without time.

    A ball that rolls from the start follows another law than a kicked one, so each kind has its own.
    """
    powers = [(i, j) for j in range(1, DEGREE + 1) for i in range(DEGREE + 1 - j)]
    terms = np.column_stack([(speeds / speeds.max()) ** i * (times / times.max()) ** j for i, j in powers])
    fitted = np.zeros(len(times))
    for kind in (kicked, ~kicked):
        if kind.any():
            fitted[kind] = terms[kind] @ np.linalg.lstsq(terms[kind], distances[kind], rcond=1e-8)[0]
    return fitted


def _thinned(run: Run) -> Run:
    """Denser at the start, where the ball skids."""
    keep = np.unique(np.rint(np.linspace(0.0, 1.0, MOST_SAMPLES) ** 1.5 * (len(run.times) - 1)).astype(int))
    return Run(run.times[keep], run.places[keep], run.kicked)
