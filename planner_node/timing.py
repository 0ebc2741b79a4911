"""Measures the time between cycles, and slows the team while frames or commands come late."""

import math

from planner_node.settings import LatenessSettings
from soccer_core.world import World

USUAL_PERIOD = 1 / 60
SILENCE = 0.25  # s. After a gap this long the robots have stopped, whatever was commanded before it


class CycleTimer:
    """Call `tick` with every world."""

    def __init__(self) -> None:
        self.elapsed = USUAL_PERIOD  # since the last world
        self.was_silent = True  # the gap was so long that nothing from before it holds
        self.speed_share = 1.0  # of the speed limit, that is safe now
        self._time, self._lateness = math.nan, 0.0

    def tick(self, world: World, weights: LatenessSettings) -> None:
        """Updates the fields. The speed share is 1 / (1 + lateness / half_speed), by the worst lateness of late."""
        gap, self._time = world.time - self._time, world.time
        self.was_silent = not 0 <= gap < SILENCE
        self.elapsed = USUAL_PERIOD if self.was_silent else gap
        lateness = 0.0
        if gap > weights.usual_gap:
            lateness += min(gap, SILENCE) - weights.usual_gap
        if world.delay > weights.usual_delay:
            lateness += min(world.delay - weights.usual_delay, SILENCE)
        self._lateness = max(lateness, self._lateness - weights.recovery * self.elapsed)
        self.speed_share = 1 / (1 + self._lateness / weights.half_speed)
