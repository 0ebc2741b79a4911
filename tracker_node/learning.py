"""The ball model, refined from the kicks seen."""

import dataclasses
from collections import defaultdict, deque
from statistics import median

from soccer_core.models import BallModel
from soccer_core.settings import describe

RANGES = {each.name: each.within or (0.0, 1.0) for each in describe(BallModel())}
MEMORY = 15


class BallLearner:
    """Each figure is the median of its last measurements and of the starting model's."""

    def __init__(self) -> None:
        self.model = self._start = BallModel()
        self.measured: dict[str, deque[float]] = defaultdict(lambda: deque(maxlen=MEMORY))
        self._learns = True

    def start_from(self, model: BallModel, learns: bool) -> None:
        """A change of either forgets what was learnt."""
        if (model is not self._start and model != self._start) or learns != self._learns:
            self.model, self._learns = model, learns
            self.measured.clear()
        self._start = model

    def note(self, name: str, value: float) -> None:
        low, high = RANGES[name]
        if self._learns and low <= value <= high:
            self.measured[name].append(value)
            figure = median([getattr(self._start, name), *self.measured[name]])
            self.model = dataclasses.replace(self.model, **{name: figure})
