"""The state of a field that can be paused: the built-in simulator, or a log that is replayed."""

from typing import NamedTuple

MAX_SPEED = 16.0  # times real time


class Playback(NamedTuple):
    """Says how fast the field runs. Only a log has a position and a duration, both in seconds from its start."""

    speed: float = 1.0  # as a multiple of real time; 0 while paused
    position: float | None = None
    duration: float | None = None  # None until the whole log has been measured
