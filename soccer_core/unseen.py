"""Remembers where those of our robots stand that the cameras have lost."""

from soccer_core.geometry import ZERO
from soccer_core.world import Robot, World


class UnseenRobots:
    """Keeps each robot that has gone unseen while others are seen, also after the world has dropped it.

    A fault of all cameras is left to the tracker and the planner, which stop the whole team.
    """

    def __init__(self) -> None:
        self._last: dict[int, tuple[Robot, float]] = {}  # by id: at rest where the world last had it, and when

    def update(self, world: World, timeout: float, memory: float) -> dict[int, Robot]:
        """Returns the robots, by id, that have been unseen for `timeout` seconds longer than the one seen last.

        One that the world has dropped is kept for `memory` seconds, and for as long as it answers.
        """
        ages = [robot.seen_age for robot in world.friends]
        if not self._last and (not ages or max(ages) <= timeout):
            return {}
        oldest = min([*ages, *(foe.seen_age for foe in world.foes)], default=0.0) + timeout
        present = {robot.id for robot in (*world.friends, *world.parked)}
        answering = {each.id for each in world.health}
        self._last = {
            id: (robot, time)
            for id, (robot, time) in self._last.items()
            if id not in present and (id in answering or 0 <= world.time - time < memory)
        }
        for robot in world.friends:
            if robot.seen_age > oldest:
                self._last[robot.id] = robot._replace(velocity=ZERO), world.time
        return {id: robot for id, (robot, _) in self._last.items()}
