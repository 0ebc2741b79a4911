"""Which of our robots must leave the field."""

from soccer_core.world import Robot
from strategy_node.analysis.situation import Situation


class Roster:
    """Picks the robots to take off when we have more than the referee allows, as after a card."""

    def __init__(self) -> None:
        self.leaving: list[int] = []  # ids, in the order in which they were picked

    def update(self, situation: Situation) -> list[Robot]:
        """Returns the robots that must leave: those picked before, then those nearest to the substitution zone."""
        count = len(situation.friends) - situation.game.us.max_robots
        if count <= 0:
            self.leaving = []
            return []

        def order(robot: Robot) -> tuple[int, bool, float]:
            picked = self.leaving.index(robot.id) if robot.id in self.leaving else len(self.leaving)
            return picked, robot.has_ball, abs(robot.position.x) - abs(robot.position.y)

        surplus = sorted(situation.players, key=order)[:count]
        self.leaving = [robot.id for robot in surplus]
        return surplus
