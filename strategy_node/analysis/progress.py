"""Notices a robot whose job is getting nowhere, whichever skill it uses."""

import math
from dataclasses import dataclass

from soccer_core.game import Phase
from soccer_core.geometry import Vec
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.situation import Situation

WE_MAY_PLAY = (Phase.RUNNING, Phase.OUR_KICKOFF, Phase.OUR_FREE_KICK, Phase.OUR_PENALTY, Phase.OUR_PLACEMENT)


@dataclass
class Milestone:
    """How a robot's job stood when it last advanced."""

    time: float
    ball: Vec
    distance: float  # to the ball, or to the robot's target if it does not play the ball


class ProgressMonitor:
    """A job advances when the robot gets nearer to its target or to the ball, or when the ball that it plays moves.

    A robot that has not advanced within the timeout has stalled. For a while others are then preferred for its job,
    and its count of `failures` makes its skills come at the ball from another side.
    """

    def __init__(self) -> None:
        self.milestones: dict[int, Milestone] = {}  # by robot, while it has a job to get on with
        self.stalled_until: dict[int, float] = {}
        self.failures: dict[int, int] = {}  # at the ball where it lies now
        self._failed_ball = Vec(math.nan, math.nan)
        self._period_number = math.nan

    def update(self, situation: Situation, intents: list[Intent]) -> list[int]:
        """Checks each robot once in an analysis period, and returns the ids of those that have just stalled."""
        if self._period_number == situation.period_number:
            return []
        self._period_number = situation.period_number
        settings, time, ball = situation.settings.progress, situation.time, situation.ball.position
        if self.failures and ball.distance(self._failed_ball) > settings.fresh_ball:
            self.failures = {}
        if self.stalled_until:
            self.stalled_until = {id: until for id, until in self.stalled_until.items() if time < until}
        milestones, stalled = {}, []
        for intent in intents if situation.game.phase in WE_MAY_PLAY else ():
            if (distance := _distance_to_go(situation, situation.friend(intent.id), intent)) is None:
                continue
            last = self.milestones.get(intent.id)
            ball_moved = last and intent.plays_ball and ball.distance(last.ball) > settings.step
            if not last or ball_moved or not -settings.step < distance - last.distance < settings.new_job:
                milestones[intent.id] = Milestone(time, ball, distance)
            elif time - last.time < settings.timeout:
                milestones[intent.id] = last
            else:
                stalled.append(intent.id)
                in_duel = intent.plays_ball and situation.room(ball) < situation.settings.steal.duel_distance
                if not in_duel:  # to walk away from a duel would leave the opponent the ball
                    self.stalled_until[intent.id] = time + settings.penalty_time
                self.failures[intent.id], self._failed_ball = self.failures.get(intent.id, 0) + intent.plays_ball, ball
        self.milestones = milestones
        return stalled


def _distance_to_go(situation: Situation, robot: Robot | None, intent: Intent) -> float | None:
    """Returns how far the robot is from the ball or from its place, or None if it has nothing to get on with."""
    if robot and intent.plays_ball:
        return robot.position.distance(situation.ball.position)
    # At a restart, the rules may rightly keep a robot from its place.
    if robot and intent.target and situation.game.phase is Phase.RUNNING:
        distance = robot.position.distance(intent.target)
        return distance if distance > situation.settings.progress.arrived else None
    return None
