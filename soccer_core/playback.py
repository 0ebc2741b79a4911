"""How time runs on a field that can be paused."""

from typing import NamedTuple


class Playback(NamedTuple):
    """Only a log has a position and a duration, both in seconds from its start."""

    speed: float = 1.0  # 0 while paused
    position: float | None = None
    duration: float | None = None  # None until the whole log has been measured
