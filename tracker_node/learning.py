"""The ball model, refined from the kicks seen."""

import dataclasses
from collections import defaultdict, deque
from statistics import median
from typing import NamedTuple

import numpy as np

from soccer_core.models import BallModel
from soccer_core.settings import describe
from tracker_node.ball_filter import Friction
from tracker_node.kalman import Array

RANGES = {each.name: each.within or (0.0, 1.0) for each in describe(BallModel())}
MEMORY = 15


class Roll(NamedTuple):
    """A flat shot that fitted the two-phase model, up to its first touch."""

    times: Array  # since the launch
    places: Array
    by_kicker: bool


class BallLearner:
    """Each figure is the median of its last measurements and of the starting model's."""

    def __init__(self) -> None:
        self._start = BallModel()
        self._use(self._start)
        self.measured: dict[str, deque[float]] = defaultdict(lambda: deque(maxlen=MEMORY))
        self.rolls: deque[Roll] = deque(maxlen=4)  # the latest, for whoever wants a closer fit
        self._learns = True

    def start_from(self, model: BallModel, learns: bool) -> None:
        """A change of either forgets what was learnt."""
        if (model is not self._start and model != self._start) or learns != self._learns:
            self._use(model)
            self._learns = learns
            self.measured.clear()
        self._start = model

    def prior(self, loose: bool) -> Array:
        """Rows of mean and deviation for slide, roll and roll share. Close only once kicks have confirmed them."""
        model, sure = self.model, not loose and len(self.measured["slide"]) >= 2
        slide = 5.0 if loose else (0.15 if sure else 0.4) * model.slide
        return np.array([(model.slide, slide), (model.roll, 0.5), (model.roll_share, 1.0 if loose else 0.08)])

    def note(self, name: str, value: float) -> None:
        low, high = RANGES[name]
        if self._learns and low <= value <= high:
            self.measured[name].append(value)
            figure = median([getattr(self._start, name), *self.measured[name]])
            self._use(dataclasses.replace(self.model, **{name: figure}))

    def _use(self, model: BallModel) -> None:
        self.model = model
        self.friction: Friction = float(model.slide), float(model.roll), float(model.roll_share)
