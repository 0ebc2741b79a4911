"""Scores shots and passes on one scale: roughly the chance that each leads to a goal."""

import math

import numpy as np

from soccer_core.game import Phase
from soccer_core.geometry import Vec, clamp, polar
from soccer_core.jit import kernel
from soccer_core.plane import dot, norm
from soccer_core.world import Robot
from strategy_node.analysis.constants import Constants
from strategy_node.analysis.interception import Interception
from strategy_node.analysis.pass_map import EPSILON, PassScores
from strategy_node.analysis.shots import Shot
from strategy_node.analysis.situation import Array, Situation


class Scorer:
    """Scores one robot's options, as things will stand where it meets the ball.

    Every score is divided by 1 + turn_cost × turn, where turn runs from 0 for a kick straight ahead to 1 for one
    straight behind, because opponents use the time that turning takes.
    """

    def __init__(self, situation: Situation, robot: Robot, meeting: Interception, urgency: float) -> None:
        settings = situation.settings.action
        self.situation, self.robot = situation, robot
        self.time, self.origin = meeting.time, meeting.point
        self.urgency = urgency  # rises from 0 to 1 with time on the ball; at 1 the robot must kick
        self.restart = situation.game.phase is not Phase.RUNNING
        self.room = situation.room(self.origin)
        # 1 with an opponent within the pressure distance, falling to 0 at twice that.
        self.pressure = 0.0 if self.restart else clamp(2 - self.room / settings.pressure_distance, 0.0, 1.0)
        self.turn_cost = 0.0 if self.restart else settings.turn_cost + settings.pressure_turn_cost * self.pressure
        self.facing = self._facing()
        value = settings.possession_value + settings.possession_slope * self.origin.x / situation.field.length
        self.holding_score = settings.holding_value * value  # of merely not losing the ball

    def shot_score(self, shot: Shot) -> float:
        """Returns the shot's chance of a goal, less the cost of turning."""
        turn = (1 - self.facing.dot((shot.target - self.origin).unit)) / 2
        return shot.chance / (1 + self.turn_cost * turn)

    def pass_scores(self, scores: PassScores, x: Array, y: Array) -> Array:
        """Returns the score of a pass to each point: payoff × reception² × timeliness, less the cost of turning.

        The payoff is the value of having the ball there, plus a share of the chance of a goal from there. Reception,
        the chance of arriving, is squared because a lost pass also hands them the ball. Timeliness decays
        exponentially with the time that the passer would stand ready and wait for the receiver.
        """
        action, passing = self.situation.settings.action, self.situation.settings.pass_
        # At a restart nobody can take the ball, so some waiting is free until the time runs out.
        free_time = self.time + action.half_turn_time * self.restart * (1 - self.urgency)
        wait_cost = passing.wait_cost + passing.urgent_wait_cost * max(self.pressure, self.urgency)
        return _pass_scores(
            x,
            y,
            scores.reception,
            scores.goal,
            scores.wait,
            complex(*self.origin),
            complex(*self.facing),
            free_time,
            wait_cost,
            self.turn_cost,
            self.situation.constants,
        )

    def _facing(self) -> Vec:
        """Returns the direction in which the robot could kick soonest."""
        robot, ball = self.robot, self.situation.ball
        if robot.has_ball:
            return polar(robot.heading)
        moving = self.situation.ball_speed > self.situation.settings.chase.slow_ball
        if moving and ball.velocity.dot(robot.position - ball.position) > 0:
            return -ball.velocity.unit
        return (self.origin - robot.position).unit


@kernel
def _pass_scores(
    x: Array,
    y: Array,
    reception: Array,
    goal: Array,
    wait: Array,
    origin: complex,
    facing: complex,
    free_time: float,
    wait_cost: float,
    turn_cost: float,
    constants: Constants,
) -> Array:
    """Applies the formula of `Scorer.pass_scores` to each point."""
    action, passing, length = constants[0].action, constants[0].pass_, constants[0].field.length
    scores = np.empty(len(x))
    for k in range(len(x)):
        way = complex(x[k], y[k]) - origin
        turn = (1 - dot(way, facing) / (norm(way) + EPSILON)) / 2
        idle = wait[k] - free_time - action.half_turn_time * turn
        timeliness = math.exp(-wait_cost * idle) if idle > 0 else 1.0
        payoff = action.possession_value + action.possession_slope * x[k] / length + passing.goal_weight * goal[k]
        if way.real < 0:  # without this, two robots pass to and fro
            payoff *= passing.backward_share + (1 - passing.backward_share) * goal[k]
        scores[k] = payoff * reception[k] ** 2 * timeliness / (1 + turn_cost * turn)
    return scores
