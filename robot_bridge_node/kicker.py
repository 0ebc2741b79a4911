"""How hard to kick, and the guard that lets each order fire only once."""

import math

from robot_bridge_node.settings import Kicker
from soccer_core.flight import chip_distance
from soccer_core.geometry import clamp
from soccer_core.orders import Kick

REARM = 0.2  # s after a kick in which no other is taken, since commands that were on their way still ask for it


def power(kick: Kick, kicker: Kicker) -> float:
    """Returns the kicker's power a + b x + c x², from 0 to 1, as in RoboDragons 2015, figure 4.

    x is a flat kick's speed, or a chip's distance. It is held at the parabola's vertex, so that more never gives less.
    """
    if kick.speed <= 0:
        return 0.0
    x = chip_distance(kick.speed) if kick.chip else kick.speed
    a, b, c = kicker.chip if kick.chip else kicker.flat
    if c and b + 2 * c * x < 0:
        x = -b / (2 * c)
    return clamp(a + b * x + c * x * x, 0.0, 1.0)


class KickGuard:
    """Lets a forced kick fire once, however many commands in a row ask for it, and an armed one once per REARM."""

    def __init__(self) -> None:
        self.kick: Kick | None = None  # what may fire now
        self._forcing = self._forced_spent = False
        self._fired = -math.inf

    def ask(self, kick: Kick | None, now: float) -> None:
        """Takes the kick of each fresh command."""
        self._forcing = kick is not None and kick.forced
        self._forced_spent &= self._forcing
        self.kick = None if self._forced_spent or now - self._fired < REARM else kick

    def spend(self, now: float) -> None:
        """Withdraws the kick, because the kicker has fired or may have."""
        self.kick, self._forced_spent, self._fired = None, self._forcing, now
