"""Works out which end each team defends, for a log in which no referee says so."""

import math

from soccer_core.league import Color
from tracker_node.tracker import Snapshot

TIME_CONSTANT = 2.0  # s


class Ends:
    """Estimates the teams' ends and keepers from where the robots stand.

    A team reaches back to its own goal, but forward only to the other's defense area. So the midpoint between its
    outermost robots lies toward its own end. A low-pass filter smooths the difference between the teams' midpoints.
    """

    def __init__(self) -> None:
        self._difference = 0.0  # m, blue's midpoint minus yellow's
        self._time = -math.inf
        self._xs: dict[Color, dict[int, float]] = {color: {} for color in Color}

    @property
    def blue_defends_positive(self) -> bool:
        """Whether blue's goal lies at +x."""
        return self._difference > 0

    def keeper(self, team: Color) -> int:
        """Returns the id of the team's hindmost robot, or 0 if it has none."""
        xs, hindmost = self._xs[team], max if self.blue_defends_positive == (team is Color.BLUE) else min
        return hindmost(xs, key=xs.__getitem__, default=0)

    def update(self, time: float, snapshot: Snapshot) -> None:
        """Takes the robots' places at that time."""
        for color, robots in ((Color.BLUE, snapshot.blue), (Color.YELLOW, snapshot.yellow)):
            self._xs[color] = {robot.id: robot.position.x for robot in robots}
        blue, yellow = ((min(xs.values()) + max(xs.values())) / 2 if xs else 0.0 for xs in self._xs.values())
        gain, self._time = 1 - math.exp((self._time - time) / TIME_CONSTANT), time
        self._difference += gain * (blue - yellow - self._difference)
