"""The plain facts of one cycle, which every analysis starts from."""

import math
from collections.abc import Collection, Iterable

import numpy as np
from numpy.typing import NDArray

from soccer_core.drawing import Canvas
from soccer_core.field import BALL_RADIUS
from soccer_core.flight import Flight
from soccer_core.game import GameState
from soccer_core.geometry import ZERO, Vec
from soccer_core.health import RobotHealth
from soccer_core.motion import arrival_time
from soccer_core.world import Ball, BallState, Robot, World
from strategy_node.analysis.constants import pack
from strategy_node.analysis.roster import Squad
from strategy_node.settings import StrategySettings

Array = NDArray[np.float64]

NO_BALL = Ball(ZERO, confidence=0.0, unseen=math.inf)
HEALTHY = RobotHealth(-1)


class Situation:
    """The world and the game state, with shortcuts to what is asked most. `View` adds the analyses' answers."""

    def __init__(
        self,
        world: World,
        game: GameState,
        settings: StrategySettings,
        canvas: Canvas,
        cycle: int = 0,
        squad: Squad | None = None,
    ) -> None:
        self.world = world
        self.game = game
        self.settings = settings
        self.canvas = canvas
        self.cycle = cycle
        self.time = world.time
        # The costly analyses are renewed together when this changes, so that the cycles between are quick.
        self.period_number = world.time // settings.assignment.period
        self.field = world.field
        self.limits = world.limits
        self.radius = settings.robot.radius
        self.contact = settings.robot.dribbler_reach + BALL_RADIUS  # from a robot's centre to that of a ball it holds
        self.hull_contact = self.radius + BALL_RADIUS  # and to that of a ball that touches its round body
        self.constants = pack(world, settings)  # for kernels

        self.ball = ball = world.ball or NO_BALL
        self.ball_speed = ball.velocity.length
        # A ball on a dribbler goes where its robot takes it, so its own flight is to lie still.
        self.flight = Flight(ball._replace(velocity=ZERO) if ball.state is BallState.HELD else ball, world.ball_model)

        self.foes = world.foes
        self.foe_carrier = _carrier(world.foes)
        self.foe_agility = settings.foe.agility  # the view replaces this with what it has learnt

        # `Squad` says what each of these four is.
        self.friends, self.broken, self.unseen, self.surplus = squad or Squad(list(world.friends), [], [], [])
        self.obstacles = self.broken + self.unseen  # our robots that will not make way
        self.players = [robot for robot in self.friends if robot.id != game.us.keeper]
        self.carrier = _carrier(self.friends)
        self._by_id: dict[int | None, Robot] = {robot.id: robot for robot in self.friends}
        self.robot_rows = rows((*self.friends, *self.foes, *self.obstacles))
        self.blocker_rows = self.robot_rows[len(self.friends) :]  # what may be in the way of a kick

        self.phase_time = 0.0  # seconds since the phase began
        self.carried: dict[int, float] = {}  # how far each robot that touches the ball has dribbled it
        self.stalled: Collection[int] = ()  # ids of the robots whose jobs have lately got nowhere

    def health(self, robot: Robot) -> RobotHealth:
        """Returns what one of our robots is able to do."""
        for each in self.world.health:
            if each.id == robot.id:
                return each
        return HEALTHY

    def in_the_way_of(self, kicker: Robot) -> Array:
        """Returns `blocker_rows`, and after them the team-mates that are too near the kicker to make way in time."""
        near = self.settings.pass_.mate_distance
        mates = [row for row, robot in enumerate(self.friends) if 0 < math.dist(robot.position, kicker.position) < near]
        return np.concatenate((self.blocker_rows, self.robot_rows[mates])) if mates else self.blocker_rows

    def can_chip(self, robot: Robot) -> bool:
        """Whether one of our robots has a chip kicker that works."""
        return self.settings.chips and self.health(robot).chips

    def friend(self, robot_id: int | None) -> Robot | None:
        """Returns our robot with that id, if it takes part in the play."""
        return self._by_id.get(robot_id)

    def nearest_foe(self, point: Vec) -> Robot | None:
        """Returns the opponent nearest to a point."""
        return min(self.foes, key=lambda foe: math.dist(foe.position, point), default=None)

    def room(self, point: Vec) -> float:
        """Returns the distance from a point to the nearest opponent."""
        return min([math.dist(foe.position, point) for foe in self.foes], default=self.field.length)

    def arrival(self, robot: Robot, point: Vec) -> float:
        """Returns the seconds that a robot needs to stand at a point, with nothing in its way."""
        (x, y), (vx, vy), (to_x, to_y), limits = robot.position, robot.velocity, point, self.limits
        return arrival_time(x, y, vx, vy, float(to_x), float(to_y), limits.speed, limits.acceleration)


def rows(robots: Iterable[Robot]) -> Array:
    """Returns x, y, vx, vy, heading and spin, one robot to a row, as the kernels take them."""
    numbers: list[float] = []
    for robot in robots:
        numbers += robot.position
        numbers += robot.velocity
        numbers += robot.heading, robot.spin
    return np.array(numbers, np.float64).reshape(-1, 6)


def _carrier(robots: Iterable[Robot]) -> Robot | None:
    for robot in robots:
        if robot.has_ball:
            return robot
    return None
