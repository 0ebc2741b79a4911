"""Finds who touches the ball, and who wins it in a duel, from the tracks alone."""

import math
from collections import deque
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from simulator_node.truth import Player
from soccer_core.field import BALL_RADIUS, ROBOT_HEIGHT, ROBOT_RADIUS
from soccer_core.geometry import Vec, angle_between, distance_to_segment, polar
from soccer_core.league import Color
from soccer_core.world import Ball, Robot

REACH = ROBOT_RADIUS + BALL_RADIUS + 0.04  # m between the centres of ball and robot, with room for tracking errors
IMPACT = 0.5  # m/s; friction never changes the ball's velocity by so much from one frame to the next
TRACKER_LAG = 0.15  # s that the tracker may need to notice an impact, and to settle on the new velocity
KICK_SPEED = 1.0  # m/s; a kicked ball is at least so fast, over the ground and away from the robot
KICK_ANGLE = math.radians(35)  # and within this angle of its heading
BLOCK_ANGLE = math.radians(20)  # a ball that turns by more just after a kick has hit another robot
DUEL_DISTANCE = 0.3  # m from the ball, for a robot of each team
DUEL_TIME = 0.25  # s that both must stay so near


class Scan(NamedTuple):
    """Holds the ball and the robots in one camera cycle, in the vision frame."""

    time: float
    ball: Ball
    robots: dict[Player, Robot]


@dataclass
class BallContact:
    """One robot's unbroken contact with the ball: a rebound, a one-touch kick or a whole dribble."""

    player: Player
    start: float
    end: float
    robots: dict[Player, Robot]  # as they were at the end
    ball: Ball  # as it left

    @property
    def robot(self) -> Robot:
        """The touching robot, as it was at the end."""
        return self.robots[self.player]

    @property
    def is_kick(self) -> bool:
        """Whether the ball left fast and straight ahead, which a rebound from the hull does not."""
        speed = min(self.ball.velocity.length, self.ball.velocity.distance(self.robot.velocity))
        return speed > KICK_SPEED and angle_between(self.ball.velocity, polar(self.robot.heading)) < KICK_ANGLE


class ContactDetector:
    """Lists the contacts. A robot touches the ball when it holds it, or is next to it when its velocity jumps."""

    def __init__(self) -> None:
        self.contacts: list[BallContact] = []
        self._recent: deque[Scan] = deque()

    def add(self, scan: Scan) -> Player | None:
        """Takes the next scan, and returns the robot that touches the ball in it, if one does."""
        self._recent.append(scan)
        while scan.time - self._recent[0].time > TRACKER_LAG:
            self._recent.popleft()
        last = self.contacts[-1] if self.contacts and scan.time - self.contacts[-1].end <= TRACKER_LAG else None
        player, when = self._holder(scan) or self._deflector(scan, last) or (None, scan)
        if player and not (last and last.player == player):
            time = max(when.time, last.end) if last else when.time
            self.contacts.append(BallContact(player, time, time, when.robots, scan.ball))
        elif last:
            last.ball = scan.ball
            if player and when.time > last.end:
                last.end, last.robots = when.time, when.robots
        return player

    @staticmethod
    def _holder(scan: Scan) -> tuple[Player, Scan] | None:
        return next(((player, scan) for player, robot in scan.robots.items() if robot.has_ball), None)

    def _deflector(self, scan: Scan, last: BallContact | None) -> tuple[Player, Scan] | None:
        """Returns the robot that was nearest to the ball's recent path, and when, if the velocity has just jumped."""
        if len(self._recent) < 2 or scan.ball.velocity.distance(self._recent[-2].ball.velocity) < IMPACT:
            return None
        is_blocked = last and last.is_kick and angle_between(scan.ball.velocity, last.ball.velocity) > BLOCK_ANGLE
        kicker = last.player if last and is_blocked else None  # it is still near, but cannot have turned the ball
        passings = [
            (distance_to_segment(robot.position, before.ball.position, after.ball.position), player, after)
            for before, after in pairwise(self._recent)
            if before.ball.height < ROBOT_HEIGHT
            for player, robot in after.robots.items()
            if player != kicker
        ]
        nearest = min(passings, key=lambda passing: passing[0], default=None)
        return nearest[1:] if nearest and nearest[0] < REACH else None


class Duel(NamedTuple):
    """Holds one fight for the ball."""

    time: float
    place: Vec
    winner: Color | None = None  # None if play stopped first


class DuelDetector:
    """Lists the duels. One begins when both teams stay at the ball, and goes to the next to touch it alone."""

    def __init__(self) -> None:
        self.duels: list[Duel] = []
        self._contested_since = math.inf
        self._is_open = False

    def add(self, scan: Scan, toucher: Player | None) -> None:
        """Takes the next scan of running play."""
        time, ball, robots = scan
        near = {each.color for each, robot in robots.items() if robot.position.distance(ball.position) < DUEL_DISTANCE}
        is_contested = len(near) == len(Color)
        self._contested_since = min(self._contested_since, time) if is_contested else math.inf
        if not self._is_open and time - self._contested_since >= DUEL_TIME:
            self.duels.append(Duel(self._contested_since, ball.position))
            self._is_open = True
        elif self._is_open and toucher and near == {toucher.color}:
            self.duels[-1], self._is_open = self.duels[-1]._replace(winner=toucher.color), False

    def stop(self) -> None:
        """Leaves an open duel undecided, since play has stopped."""
        self._contested_since, self._is_open = math.inf, False
