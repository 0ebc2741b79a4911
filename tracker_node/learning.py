"""The ball model, refined from the kicks, bounces and rebounds that are seen."""

import dataclasses
import math
from collections import defaultdict, deque
from statistics import median
from typing import NamedTuple

import numpy as np

from soccer_core.field import DIVISION_B, Field
from soccer_core.models import BallModel
from soccer_core.settings import describe
from tracker_node import fits
from tracker_node.cameras import NEVER, Records
from tracker_node.kalman import Array
from tracker_node.launch import Launch
from tracker_node.priors import Prior, flat_priors
from tracker_node.rebounds import new_physics

RANGES = {each.name: each.within or (0.0, 1.0) for each in describe(BallModel())}
MEMORY = 15  # measurements of each figure
KEPT_ROLLS = 4
MIN_SAMPLES, LAST_SAMPLES = 10, 2  # that a kick or a hop needs; and those that are dropped, as a touch may be in them
ITERATIONS = 8
MAX_MISFIT = 4.0  # as in PathFit
MIN_DURATION, MIN_SPEED = 0.5, 0.5  # s and m/s
MAX_ERRORS = {"slide": 0.2, "roll_share": 0.04}  # standard errors of a measurement, as shares of it
MAX_ROLL_ERROR, ROLL_GAP = 0.06, 0.05  # m/s²; and s without a free roll, after which another begins
MIN_SLIDE_RATIO = 2.0  # a slide brakes at least so many times as hard as a roll
SETTLING_TIME, SETTLING_PER_SPEED = 0.3, 0.1  # s, and s per m/s of impact: by then a ball rolls again after a wall


class Roll(NamedTuple):
    """A flat kick that fitted the two-phase model, up to its first touch."""

    times: Array  # since the launch
    places: Array  # rows of x and y
    by_kicker: bool


class Impact(NamedTuple):
    """A ball as it was about to hit a wall."""

    time: float
    normal: complex
    speed: float  # into the wall
    is_goal: bool

    @property
    def settled_time(self) -> float:
        """When the ball rolls again."""
        return self.time + SETTLING_TIME + SETTLING_PER_SPEED * self.speed


class BallLearner:
    """Holds the ball model. Each figure is the median of its last measurements and of the starting model's."""

    def __init__(self) -> None:
        self.model = self._start = BallModel()
        self._field = DIVISION_B
        self.physics = new_physics(self.model, self._field)  # the model and the walls, for the kernels
        self.measured: dict[str, deque[float]] = defaultdict(lambda: deque(maxlen=MEMORY))
        self.rolls: deque[Roll] = deque(maxlen=KEPT_ROLLS)  # the latest, for whoever wants a closer fit
        self._learns = True
        self._rolling = NEVER, NEVER, 0.0, 0.0  # a roll's first and last time, and its first speed and that one's error

    @property
    def knows_slide(self) -> bool:
        """Whether more than one kick has shown how the ball slides."""
        return len(self.measured["slide"]) > 1

    def start_from(self, model: BallModel, field: Field, learns: bool) -> None:
        """Sets the starting model and the field. A change of the model, or of `learns`, forgets what was learnt."""
        if model is self._start and field is self._field and learns is self._learns:
            return
        if model != self._start or learns != self._learns:
            self.model = model
            self.measured.clear()
        self._start, self._field, self._learns = model, field, learns
        self.physics = new_physics(self.model, field)

    def note_flat_kick(self, launch: Launch, samples: Records, cameras: list[list[Prior]]) -> None:
        """Fits the two-phase model to a whole kick, and notes each figure that it shows precisely enough."""
        samples = samples[:-LAST_SAMPLES]
        if len(samples) < MIN_SAMPLES:
            return
        fit = fits.PathFit(flat_priors(launch, self.model, learnt=False, loose=True))
        for camera in cameras:
            fit.add_camera(camera)
        fit.refine(samples, ITERATIONS)
        if not fit.misfit < MAX_MISFIT:
            return
        times, kicked = samples["time"] - fit.values[fits.TIME], launch.kicker is not None
        if times[-1] > MIN_DURATION and fit.values[fits.SPEED] > MIN_SPEED:
            offsets = [fit.values[samples["first"] + axis] for axis in (fits.OFFSET_X, fits.OFFSET_Y)]
            places = np.column_stack([samples["place"].real - offsets[0], samples["place"].imag - offsets[1]])
            self.rolls.append(Roll(times, places, kicked))
        slid = kicked and fit.values[fits.SLIDE] > MIN_SLIDE_RATIO * fit.values[fits.ROLL]
        for name, index in (("slide", fits.SLIDE), ("roll_share", fits.ROLL_SHARE)):
            if slid and fit.errors[index] < MAX_ERRORS[name] * fit.values[index]:
                self._note(name, fit.values.item(index))

    def note_rolling(self, time: float, speed: float, speed_error: float) -> None:
        """Takes the filter's speed in each cycle of a free roll, and measures the deceleration every so often."""
        start, last, first_speed, first_error = self._rolling
        if time - last > ROLL_GAP or speed_error < first_error / 2:  # a new roll, or a much better start for this one
            start, first_speed, first_error = time, speed, speed_error
        elif time - start > MIN_DURATION and math.hypot(first_error, speed_error) < MAX_ROLL_ERROR * (time - start):
            self._note("roll", (first_speed - speed) / (time - start))
            start, first_speed, first_error = time, speed, speed_error
        self._rolling = start, time, first_speed, first_error

    def note_bounce(self, first: bool, speeds: tuple[float, float], climbs: tuple[float, float], samples: int) -> None:
        """Notes the ground speed and the climb before and after a chip's bounce. `samples` showed the hop after it."""
        if samples >= MIN_SAMPLES and speeds[0] > MIN_SPEED:
            self._note("first_bounce" if first else "later_bounce", min(1.0, speeds[1] / speeds[0]))
            self._note("rebound", climbs[1] / climbs[0])

    def note_rebound(self, impact: Impact, time: float, velocity: complex) -> None:
        """Notes the restitution that explains the ball's `velocity` now that it rolls again after an impact.

        A real ball leaves faster than that, and is then braked by the spin that it brought to the wall.
        """
        if impact.speed > MIN_SPEED and (away := (velocity / impact.normal).real) > 0:
            away *= 1 + self.model.roll * (time - impact.time) / 2 / abs(velocity)  # it rolled for about half the time
            name = "goal_restitution" if impact.is_goal else "wall_restitution"
            self._note(name, away / (self.model.roll_share * impact.speed))

    def _note(self, name: str, value: float) -> None:
        """Takes one measurement of a figure of the model, unless it is out of that figure's range."""
        low, high = RANGES[name]
        if self._learns and low <= value <= high:
            self.measured[name].append(value)
            figure = median([getattr(self._start, name), *self.measured[name]])
            self.model = dataclasses.replace(self.model, **{name: figure})
            self.physics = new_physics(self.model, self._field)
