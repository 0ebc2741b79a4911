"""The plain facts of one cycle, which every analysis and skill starts from."""

from collections.abc import Hashable, Iterable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from soccer_core.drawing import Canvas
from soccer_core.field import BALL_RADIUS, DRIBBLER_REACH, ROBOT_RADIUS
from soccer_core.flight import Flight
from soccer_core.game import GameState
from soccer_core.geometry import ZERO, Vec, as_vec
from soccer_core.motion import arrival_time
from soccer_core.world import Ball, BallState, Robot, World
from strategy_node.memory import Memory
from strategy_node.settings import StrategySettings

Array = NDArray[np.float64]

CONTACT = DRIBBLER_REACH + BALL_RADIUS  # between the centres of a robot and the ball on its dribbler
HULL_CONTACT = ROBOT_RADIUS + BALL_RADIUS
BEAT = 0.08  # s. What is costly and slow to change is worked out once in a beat, so that most cycles are quick


class Situation:
    def __init__(
        self, world: World, game: GameState, settings: StrategySettings, memory: Memory, canvas: Canvas
    ) -> None:
        self.world = world
        self.game = game
        self.settings = settings
        self.memory = memory
        self.canvas = canvas
        self.time = world.time
        self.beat = world.time // BEAT
        self.field = world.field
        self.limits = world.limits
        self.surplus = self._choose_surplus()
        self.friends = [robot for robot in world.friends if robot not in self.surplus]
        self.foes = world.foes
        self.ball = world.ball or Ball(ZERO, confidence=0.0, unseen=float("inf"))
        self.ball_speed = self.ball.velocity.length
        self.players = [robot for robot in self.friends if robot.id != game.us.keeper]
        self.carrier = next((robot for robot in self.friends if robot.has_ball), None)
        self.foe_carrier = next((robot for robot in self.foes if robot.has_ball), None)

    def _choose_surplus(self) -> list[Robot]:
        """The robots that must leave the field, after a card: those nearest the substitution zone."""
        staying = {robot.id: robot for robot in self.world.friends if robot.id != self.game.us.keeper}
        surplus = []
        for index in range(min(len(staying), len(self.world.friends) - self.game.us.max_robots)):
            distances = {
                key: abs(robot.position.x) + self.field.width / 2 - abs(robot.position.y) + 9 * robot.has_ball
                for key, robot in staying.items()
            }
            surplus.append(staying.pop(self.memory.best(distances, "surplus", index, bonus=self.field.length)))
        return surplus

    @cached_property
    def flight(self) -> Flight:
        """A ball on a dribbler goes where its robot takes it, so it counts as lying still."""
        ball = self.ball
        return Flight(ball._replace(velocity=ZERO) if ball.state is BallState.HELD else ball, self.world.ball_model)

    @cached_property
    def foe_rows(self) -> Array:
        return rows(self.foes)

    def friend(self, robot_id: int | None) -> Robot | None:
        return next((robot for robot in self.friends if robot.id == robot_id), None)

    def nearest_foe(self, point: Vec) -> Robot | None:
        return min(self.foes, key=lambda foe: foe.position.distance(point), default=None)

    def room(self, point: Vec) -> float:
        """The distance to the nearest opponent."""
        return min((foe.position.distance(point) for foe in self.foes), default=self.field.length)

    def arrival(self, robot: Robot, point: Vec) -> float:
        """How long the robot needs to stand there."""
        x, y = as_vec(point)
        return arrival_time(*robot.position, *robot.velocity, x, y, self.limits.speed, self.limits.acceleration)

    def since(self, *key: Hashable) -> float:
        """For how long this has been asked in every cycle."""
        return self.time - self.memory.first(self.time, "since", *key)


def rows(robots: Iterable[Robot]) -> Array:
    """Position and velocity, one robot to a row, as the kernels take them."""
    return np.array([(*robot.position, *robot.velocity) for robot in robots], dtype=np.float64).reshape(-1, 4)
