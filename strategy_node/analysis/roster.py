"""Which of our robots take part in the play, and which are broken or must leave the field."""

from collections.abc import Collection
from typing import NamedTuple

from soccer_core.game import GameState
from soccer_core.unseen import UnseenRobots
from soccer_core.world import Robot, World
from strategy_node.weights.skills import AbilitySettings


class Squad(NamedTuple):
    """Our robots on the field. One that is driven by hand is in none of these."""

    playing: list[Robot]
    broken: list[Robot]  # cannot drive, and so are obstacles
    unseen: list[Robot]  # lost by the cameras; they stop, and are obstacles where they were last thought to be
    surplus: list[Robot]  # more than the referee allows, as after a card


class Roster:
    """Sorts our robots, and holds to its choice of those that leave."""

    def __init__(self) -> None:
        self.leaving: list[int] = []  # ids, in the order in which they were picked
        self.unseen: dict[int, Robot] = {}  # by id
        self._unseen_robots = UnseenRobots()

    def update(self, world: World, game: GameState, manual: Collection[int], settings: AbilitySettings) -> Squad:
        """Returns the squad. Those picked to leave can drive; first go the impaired, then the nearest to the exit."""
        self.unseen = self._unseen_robots.update(world, settings.unseen_timeout, settings.unseen_memory)
        too_many = len(world.friends) - game.us.max_robots
        if too_many <= 0 and not (world.health or manual or self.unseen):
            self.leaving = []
            return Squad(list(world.friends), [], [], [])
        immobile = {each.id for each in world.health if not each.drives}
        impaired = {each.id for each in world.health if not (each.kicks and each.dribbles)}
        ours = [robot for robot in world.friends if robot.id not in manual and robot.id not in self.unseen]
        mobile = [robot for robot in ours if robot.id not in immobile]

        def order(robot: Robot) -> tuple[int, bool, bool, float]:
            picked = self.leaving.index(robot.id) if robot.id in self.leaving else len(self.leaving)
            return picked, robot.id not in impaired, robot.has_ball, abs(robot.position.x) - abs(robot.position.y)

        surplus = sorted((robot for robot in mobile if robot.id != game.us.keeper), key=order)[: max(0, too_many)]
        self.leaving = [robot.id for robot in surplus]
        playing = [robot for robot in mobile if robot.id not in self.leaving]
        unseen = list(self.unseen.values())
        return Squad(playing, [robot for robot in ours if robot.id in immobile], unseen, surplus)
