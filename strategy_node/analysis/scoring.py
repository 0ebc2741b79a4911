"""Scores shots and passes on one scale: roughly the chance that each leads to a goal."""

import math

import numpy as np

from soccer_core.game import Phase
from soccer_core.geometry import Vec, clamp, distance_to_segment, polar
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

    Every score is divided by 1 + turn_cost × delay, because opponents use the time before a kick. `_delay` counts that
    time in half turns.
    """

    def __init__(self, situation: Situation, robot: Robot, meeting: Interception, urgency: float) -> None:
        settings = situation.settings.action
        self.situation, self.robot = situation, robot
        self.time, self.origin = meeting.time, meeting.point
        self.urgency = urgency  # rises from 0 to 1 with time on the ball; at 1 the robot must kick
        self.restart = situation.game.phase is not Phase.RUNNING
        self.room = situation.room(self.origin)
        # 1 with an opponent within the pressure distance, falling to 0 at twice that.
        self.pressure = 0.0 if self.restart else clamp(2 - self._room_soon() / settings.pressure_distance, 0.0, 1.0)
        self.turn_cost = 0.0 if self.restart else settings.turn_cost + settings.pressure_turn_cost * self.pressure
        ball, moving = situation.ball, situation.ball_speed > situation.settings.chase.slow_ball
        self.is_incoming = moving and not robot.has_ball and ball.velocity.dot(robot.position - ball.position) > 0
        self.facing = self._facing()
        value = settings.possession_value + settings.possession_slope * self.origin.x / situation.field.length
        self.holding_score = settings.holding_value * value  # of merely not losing the ball

    def shot_score(self, shot: Shot) -> float:
        """Returns the shot's worth, less the cost of its delay."""
        cosine = self.facing.dot((shot.target - self.origin).unit)
        return self.worth(shot) / (1 + self.turn_cost * _delay(cosine, self.is_incoming, self.situation.constants))

    def worth(self, shot: Shot) -> float:
        """Returns 1 − (1 − chance) ^ eagerness, which is more than the chance of a goal.

        A shot that fails often comes back to us, and waiting for a better one takes playing time. At a restart we have
        the time to set up a better one, so there it is just the chance.
        """
        eagerness = 1.0 if self.restart else self.situation.settings.action.shot_eagerness
        return float(1 - (1 - shot.chance) ** eagerness)

    def pass_scores(self, scores: PassScores, x: Array, y: Array) -> Array:
        """Returns the score of a pass to each point: payoff × reception² × timeliness, less the cost of its delay.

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
            self.is_incoming,
            free_time,
            wait_cost,
            self.turn_cost,
            self.situation.constants,
        )

    def _facing(self) -> Vec:
        """Returns the direction in which the robot could kick soonest."""
        if self.robot.has_ball:
            return polar(self.robot.heading)
        return -self.situation.ball.velocity.unit if self.is_incoming else (self.origin - self.robot.position).unit

    def _room_soon(self) -> float:
        """Returns how near to the meeting point an opponent comes in the next moments, if each keeps its velocity."""
        time = self.situation.settings.action.pressure_look_ahead
        ways = ((foe.position, foe.position + foe.velocity * time) for foe in self.situation.foes)
        return min([distance_to_segment(self.origin, *way) for way in ways], default=self.room)


@kernel
def _delay(cosine: float, is_incoming: bool, constants: Constants) -> float:
    """Returns the time before a kick, in half turns, from the cosine of its angle to where the robot would face.

    An incoming ball is kicked at once if one touch can turn it that far, and must otherwise be stopped first.
    """
    if is_incoming and cosine > math.cos(constants[0].pass_map.one_touch_angle):
        return 0.0
    return (1 - cosine) / 2 + constants[0].action.stopping_delay * is_incoming


@kernel
def _pass_scores(
    x: Array,
    y: Array,
    reception: Array,
    goal: Array,
    wait: Array,
    origin: complex,
    facing: complex,
    is_incoming: bool,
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
        delay = _delay(dot(way, facing) / (norm(way) + EPSILON), is_incoming, constants)
        idle = wait[k] - free_time - action.half_turn_time * delay
        timeliness = math.exp(-wait_cost * idle) if idle > 0 else 1.0
        payoff = action.possession_value + action.possession_slope * x[k] / length + passing.goal_weight * goal[k]
        if way.real < 0:  # without this, two robots pass to and fro
            payoff *= passing.backward_share + (1 - passing.backward_share) * goal[k]
        scores[k] = payoff * reception[k] ** 2 * timeliness / (1 + turn_cost * delay)
    return scores
