"""Two models of a ball on the ground, fitted to the same runs: the league's two phases, and Triton's polynomial."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from soccer_core.ball_polynomial import DEGREE, BallPolynomial
from soccer_core.models import BallModel

Array = NDArray[np.float64]

MAX_RUNS, MAX_SAMPLES = 40, 80
MIN_SAMPLES = 10  # of a run
SETTLING_TIME = 0.4  # s after a rebound, by when the ball rolls
MODEL_BOUNDS = (0.5, 0.02, 0.3), (50.0, 5.0, 1.0)  # the least and the most for slide, roll and roll_share
SPEED_BOUNDS, START_BOUNDS = (0.01, 15.0), (-2.0, 2.0)  # m/s and m, for each run
FIRST_SPEED_SAMPLE = 4  # a run's speed is first guessed from its start up to this sample
PRIOR_WEIGHT = 0.002  # m of residual for each factor e by which a figure differs from the default model's
OUTLIER_SCALE, MAX_EVALUATIONS = 0.01, 60  # m, from which a residual counts for less; and the optimiser's budget
MIN_SLIDING_SAMPLES, MIN_SLIDE_RATIO, MAX_ROLL_SHARE = 4, 4.0, 0.85  # with less, no slide has been seen
SPACING_POWER = 1.5  # thins a run less at its start


class Run(NamedTuple):
    """A stretch over which nothing touches the ball."""

    times: Array  # since its start
    places: Array  # rows of x and y
    kicked: bool  # it starts with a kick, and so slides first

    @property
    def settled(self) -> "Run":
        """The part that the model describes. After a rebound the spin is unknown, so that is only the later roll."""
        if self.kicked:
            return self
        rolling = self.times >= SETTLING_TIME
        return Run(self.times[rolling] - SETTLING_TIME, self.places[rolling], False)

    @property
    def distances(self) -> Array:
        """How far along its way the ball is at each time."""
        way = self.places[-1] - self.places[0]
        return np.asarray((self.places - self.places[0]) @ way / np.linalg.norm(way))


class BallFit(NamedTuple):
    """The fitted model, and both models' curves for comparison."""

    model: BallModel
    runs: list[Run]
    two_phase: list[Array]  # each run's distances by the model
    polynomial: list[Array]
    shows_slide: bool
    kick_polynomial: BallPolynomial | None = None  # None with too few kicks to tell how their speed matters

    def error(self, curves: list[Array]) -> float:
        """Returns the root mean square of the curves' distances from the runs."""
        residuals = np.concatenate([curve - run.distances for curve, run in zip(curves, self.runs, strict=True)])
        return float(np.sqrt(np.mean(residuals**2)))


def travelled(times: Array, speed: Array, slide: float, roll: float, share: Array) -> Array:
    """Returns how far a ball has come at these times. It slides from `speed` down to `share` of that, then rolls."""
    slid = np.minimum(times, speed * (1 - share) / slide)
    rolled = np.minimum(times - slid, speed * share / roll)
    return np.asarray((speed - slide * slid / 2) * slid + (speed * share - roll * rolled / 2) * rolled)


def fit_ball(all_runs: list[Run]) -> BallFit | None:
    """Fits one model to the longest runs, each with its own first speed and place. Returns None if there are none."""
    from scipy.optimize import least_squares

    usable = [run for run in (each.settled for each in all_runs) if len(run.times) >= MIN_SAMPLES]
    runs = [_thinned(run) for run in sorted(usable, key=lambda run: -run.times[-1])[:MAX_RUNS]]
    if not runs:
        return None
    which = np.concatenate([np.full(len(run.times), index) for index, run in enumerate(runs)])
    times, distances = np.concatenate([run.times for run in runs]), np.concatenate([run.distances for run in runs])
    kicked, count = np.array([run.kicked for run in runs])[which], len(runs)
    usual = np.array([BallModel.slide, BallModel.roll, BallModel.roll_share])

    def curve(guess: Array) -> Array:
        speeds, starts = guess[3 : 3 + count], guess[3 + count :]
        return starts[which] + travelled(times, speeds[which], guess[0], guess[1], np.where(kicked, guess[2], 1.0))

    def residuals(guess: Array) -> Array:
        """Returns the curve's errors, and a faint pull toward the default model for what the runs do not show."""
        return np.concatenate([curve(guess) - distances, PRIOR_WEIGHT * np.log(guess[:3] / usual)])

    speeds = [run.distances[FIRST_SPEED_SAMPLE] / (run.times[FIRST_SPEED_SAMPLE] - run.times[0]) for run in runs]
    bounds = [[*MODEL_BOUNDS[end], *[SPEED_BOUNDS[end]] * count, *[START_BOUNDS[end]] * count] for end in (0, 1)]
    start = [*usual, *np.clip(speeds, *SPEED_BOUNDS), *[0.0] * count]
    best = least_squares(
        residuals, start, bounds=bounds, loss="soft_l1", f_scale=OUTLIER_SCALE, x_scale="jac", max_nfev=MAX_EVALUATIONS
    ).x
    model, first_speeds = BallModel(*best[:3].tolist()), best[3 : 3 + count][which]
    sliding = kicked & (times < first_speeds * (1 - model.roll_share) / model.slide)
    starts, cuts = best[3 + count :][which], np.flatnonzero(np.diff(which)) + 1
    polynomial, of_kicks = starts.copy(), None
    for is_kick in set(kicked.tolist()):  # a ball that rolls from the start follows another law than a kicked one
        kind = kicked == is_kick
        fitted = BallPolynomial.fit(first_speeds[kind], times[kind], (distances - starts)[kind])
        polynomial[kind] += fitted.distances(first_speeds[kind], times[kind])
        if is_kick and sum(run.kicked for run in runs) >= DEGREE:
            of_kicks = fitted
    shows_slide = model.slide > MIN_SLIDE_RATIO * model.roll and model.roll_share < MAX_ROLL_SHARE
    shows_slide &= sliding.sum() >= MIN_SLIDING_SAMPLES
    return BallFit(model, runs, np.split(curve(best), cuts), np.split(polynomial, cuts), bool(shows_slide), of_kicks)


def _thinned(run: Run) -> Run:
    """Returns the run with at most MAX_SAMPLES, which lie denser at the start, where the ball slides."""
    keep = np.unique(np.rint(np.linspace(0.0, 1.0, MAX_SAMPLES) ** SPACING_POWER * (len(run.times) - 1)).astype(int))
    return Run(run.times[keep], run.places[keep], run.kicked)
