"""The behaviour node's plain class: takes what the humanoids report, and returns their commands."""

import math
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from humanoid_node.behavior.body import BodyMachine, Prospect
from humanoid_node.behavior.roles import HumanoidRole, arrival_time, place_of, share_roles
from humanoid_node.motion.poses import position
from humanoid_node.settings import BehaviorSettings
from soccer_core.field import DIVISION_B, Field
from soccer_core.geometry import ZERO, Pose, Vec
from soccer_core.orders import Command, Feedback, Feedbacks, Intent
from soccer_core.vision import Fix

SAME_MOMENT = 0.12  # s; sightings that are no further apart come from one round of the cameras


@dataclass
class Teammate:
    """Holds what one humanoid has shared with its team, and when."""

    pose: Pose = Pose()
    pose_time: float = -math.inf
    ball: Vec = ZERO
    ball_time: float = -math.inf
    streak: int = 0  # images in a row that showed the ball at one place
    confirmed_ball: Vec = ZERO  # as of the last long streak; a scrap of orange tape seldom gives one
    confirmed_time: float = -math.inf
    feedback: Feedback = Feedback(0)


class HumanoidTeam:
    """Shares out the roles, and runs each robot's body state machine. It knows only what their own cameras saw."""

    def __init__(self, field: Field = DIVISION_B, settings: BehaviorSettings | None = None) -> None:
        self.field, self.settings = field, settings or BehaviorSettings()
        self.roles: dict[int, HumanoidRole] = {}
        self.machines: dict[int, BodyMachine] = {}
        self._ball: Vec | None = None  # the one that the team goes by
        self._mates: dict[int, Teammate] = defaultdict(Teammate)

    def hear_fix(self, fix: Fix, now: float) -> None:
        """Stores a robot's pose, and the ball if it sees one. A corrupt fix is ignored."""
        if not math.isfinite(sum(fix.pose) + sum(fix.ball or ZERO)):
            return
        mate = self._mates[fix.robot]
        mate.pose, mate.pose_time = fix.pose, now
        if fix.ball is None:
            mate.streak = 0
            return
        mate.streak = mate.streak + 1 if fix.ball.distance(mate.ball) < self.settings.same_ball else 1
        mate.ball, mate.ball_time = fix.ball, now
        if mate.streak >= self.settings.confirmations:
            mate.confirmed_ball, mate.confirmed_time = fix.ball, now

    def hear_feedback(self, feedbacks: Feedbacks) -> None:
        """Stores whether each robot has fallen or is kicking."""
        for feedback in feedbacks.robots:
            self._mates[feedback.id].feedback = feedback

    def decide(self, now: float, is_running: bool = True) -> tuple[Command, ...]:
        """Returns a command for each robot that has ever said where it is. Unless the game is running, they stand."""
        settings = self.settings
        mates = {id: mate for id, mate in sorted(self._mates.items()) if mate.pose_time > -math.inf}
        if not mates:
            return ()
        seeing = {id: mate for id, mate in mates.items() if now - mate.confirmed_time < settings.ball_timeout}
        self._ball = shared_ball = self._best_ball(seeing.values(), now) if seeing else None
        silent = {id for id, mate in mates.items() if now - mate.pose_time > settings.fix_timeout}
        absent = silent | {id for id, mate in mates.items() if mate.feedback.faults}
        if shared_ball is not None:
            poses = {id: mate.pose for id, mate in mates.items()}
            times = {id: arrival_time(poses[id], shared_ball, id in absent, id in seeing, settings) for id in poses}
            self.roles = share_roles(times, poses, self.roles, settings.attacker_bonus)
        commands = []
        for id, mate in mates.items():
            ball = mate.ball if now - mate.ball_time < settings.ball_timeout else shared_ball
            place = None if shared_ball is None else place_of(self.roles[id], shared_ball, self.field, settings)
            others = tuple(position(each.pose) for each in mates.values() if each is not mate)
            may_play, is_kicking = is_running and id not in absent, not mate.feedback.kicker_ready
            prospect = Prospect(mate.pose, ball, self.field.their_goal, place, others, may_play, is_kicking)
            commands.append(self.machines.setdefault(id, BodyMachine(id, settings, now)).update(prospect, now))
        return tuple(commands)

    @property
    def intents(self) -> tuple[Intent, ...]:
        """Each robot's role and state, for whoever watches."""
        roles = {id: f"{role.value}: " for id, role in self.roles.items()}
        return tuple(Intent(id, role=roles.get(id, "") + each.state.value) for id, each in self.machines.items())

    def _best_ball(self, mates: Collection[Teammate], now: float) -> Vec:
        """Returns the ball by the latest confirmed sightings, and of those by the nearest.

        A ball elsewhere counts only once the present one has gone unseen for a while, since it may be a scrap of tape.
        """
        if self._ball is not None:
            same = (mate for mate in mates if mate.confirmed_ball.distance(self._ball) < self.settings.same_ball)
            mates = [mate for mate in same if now - mate.confirmed_time < self.settings.ball_hold_time] or mates
        latest = max(mate.confirmed_time for mate in mates)
        recent = (mate for mate in mates if latest - mate.confirmed_time < SAME_MOMENT)
        return min(recent, key=lambda mate: mate.confirmed_ball.distance(position(mate.pose))).confirmed_ball
