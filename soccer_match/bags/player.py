"""Keeps the place in a bag: it plays, pauses, seeks and steps."""

import math
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

from soccer_core.drawing import Drawing
from soccer_core.geometry import clamp
from soccer_core.playback import MAX_SPEED, Playback
from soccer_core.timeline import IncidentFinder, Timeline
from soccer_match.bags.recording import MAX_AGE, RecordedCycle, Recording
from soccer_match.bags.survey import survey

MAX_LEAP = 0.5  # s; after a longer wait between two calls, play goes on as if only this had passed
SURVEY_STRETCHES = 4  # read for the timeline in one call, which takes about 20 ms


class BagPlayer:
    """Plays one team's part of a bag from its first world on. Raises BadInput if the file is no bag of ours."""

    def __init__(self, path: str, team: str, warn: Callable[[str], object]) -> None:
        self._name = Path(path).name
        self._recording = Recording(path, team, warn)
        self._finder = IncidentFinder()
        self._survey: Iterator[None] = survey(Recording(path, team, warn), self._finder)
        self._speed, self._position = 1.0, self._recording.start
        self._advanced_at = math.inf
        self._layers: set[str] = set()
        self.cycle: RecordedCycle | None = None  # None where the team had no world

    @property
    def playback(self) -> Playback:
        """The speed and the place."""
        return Playback(self._speed, self._position, self._recording.duration)

    @property
    def timeline(self) -> Timeline:
        """The incidents that `survey` has found so far."""
        return Timeline(self._name, True, self._finder.incidents)

    @property
    def drawing(self) -> Drawing:
        """What all stages drew in this cycle. It offers the layers that were watched, since no other was recorded."""
        drawings = self.cycle.drawings if self.cycle else ()
        shapes = tuple(shape for drawing in drawings for shape in drawing.shapes)
        heat_maps = tuple(heat_map for drawing in drawings for heat_map in drawing.heat_maps)
        numbers = tuple(number for drawing in drawings for number in drawing.numbers)
        self._layers.update((shape.layer for shape in shapes), (heat_map.layer for heat_map in heat_maps))
        return Drawing("recording", tuple(sorted(self._layers)), shapes, heat_maps, numbers)

    def survey(self) -> bool:
        """Reads on for the timeline, and returns whether there was anything left to read."""
        return bool(list(islice(self._survey, SURVEY_STRETCHES)))

    def set_speed(self, speed: float) -> None:
        """Sets the speed; 0 pauses. At the end of the bag, any other speed plays it again."""
        if math.isfinite(speed):
            self._speed = clamp(speed, 0.0, MAX_SPEED)
            if self._speed and self._position == self._recording.duration:
                self.seek(0.0)

    def seek(self, position: float) -> None:
        """Jumps to that many seconds from the start of the bag."""
        if math.isfinite(position):
            self._position = clamp(position, self._recording.start, self._recording.duration)
            is_recent = self.cycle and self._position - self.cycle.time <= MAX_AGE
            if not (is_recent and self.cycle and self.cycle.time == self._recording.step(self._position, 0)):
                self.cycle = self._recording.cycle(self._position)

    def step(self, frames: int) -> None:
        """Pauses, and moves by that many cycles, backward if negative."""
        self._speed = 0.0
        self.seek(self._recording.step(self._position, frames))

    def advance(self, now: float) -> None:
        """Moves on by the time since the last call, and pauses at the end."""
        elapsed, self._advanced_at = clamp(now - self._advanced_at, 0.0, MAX_LEAP), now
        self.seek(self._position + elapsed * self._speed)
        if self._position == self._recording.duration:
            self._speed = 0.0
