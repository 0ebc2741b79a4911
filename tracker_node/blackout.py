"""Worlds from the robots' own cameras, while the overhead ones are silent. All in the team frame."""

import math
from collections import deque

from soccer_core.field import MAX_ROBOT_ID
from soccer_core.flight import Flight
from soccer_core.geometry import ZERO, Vec, wrap
from soccer_core.models import Limits
from soccer_core.vision import Fix
from soccer_core.world import Ball, BallState, Robot, World
from tracker_node.contact import DRIBBLER_DISTANCE

VISION_TIMEOUT = 0.12  # s, of overhead vision; the planner stops the robots at 0.2 s
FIX_TIMEOUT = 0.15  # s
MIN_CYCLE = 0.015  # s
MAX_ERROR = 0.4  # m; a robot that is less sure of its place is lost
LEAD = 0.02  # s, from a fix to the command that answers it
LONG_AGO = 60.0  # s
VELOCITY_WINDOW = 0.3  # s: the ball's velocity is measured over so long
MAX_MAGNITUDE = 100.0  # a fix with larger numbers is garbage
WALL_MARGIN = 0.3  # m: what is seen further beyond the walls is not the ball
MIN_TRAVEL, TRAVEL_PER_SQUARE_METRE = 0.06, 0.06  # m, and more by the square of its distance: less is noise


class Blackout:
    """Makes worlds from fixes. A robot with no camera, ours too, becomes an obstacle where it was last seen."""

    def __init__(self) -> None:
        self.overhead: World | None = None  # the last world that the overhead cameras gave
        self._fixes: dict[int, tuple[Fix, float]] = {}
        self._published = -math.inf
        self._ball: tuple[Ball, float] | None = None
        self._sightings: deque[tuple[float, Vec]] = deque()
        self._observer = -1  # the robot that made those sightings

    def note(self, fix: Fix, now: float, holders: set[int], limits: Limits) -> World | None:
        """Notes a fix, and returns a world if one is due. `holders` are the robots whose ball sensor has tripped."""
        numbers = (*fix.pose, fix.error, *fix.velocity, fix.spin, *(fix.ball or ()))
        if not (0 <= fix.robot <= MAX_ROBOT_ID and math.hypot(*numbers) < MAX_MAGNITUDE):
            return None
        self._fixes[fix.robot] = fix, now
        last = self.overhead
        if last is None or now - last.time < VISION_TIMEOUT or now - self._published < MIN_CYCLE:
            return None
        if self._published < last.time:
            self._ball = (last.ball._replace(unseen=0.0), last.time - last.ball.unseen) if last.ball else None
        self._published = now

        parked = {each.id for each in last.parked}
        fresh = [pair for id, pair in sorted(self._fixes.items()) if now - pair[1] < FIX_TIMEOUT and id not in parked]
        placed = [(each, time) for each, time in fresh if each.sure and each.error < MAX_ERROR]
        friends = tuple(_robot(each, now - time, each.robot in holders) for each, time in placed)
        lost = tuple(each.robot for each, time in fresh if (each, time) not in placed)
        ball = self._follow_ball(placed, friends, last, now)
        return last._replace(
            time=now, ball=ball, friends=friends, foes=_obstacles(last, friends), limits=limits, lost=lost
        )

    def _follow_ball(
        self, fixes: list[tuple[Fix, float]], friends: tuple[Robot, ...], last: World, now: float
    ) -> Ball | None:
        """Returns the ball as a sensor has it, else as the nearest robot sees it, else as it has rolled on."""
        if holder := next((each for each in friends if each.has_ball), None):
            place = holder.position + Vec(DRIBBLER_DISTANCE, 0.0).rotated(holder.heading)
            self._ball = Ball(place), now
            return Ball(place, holder.velocity, BallState.HELD)
        views = [(math.dist(fix.ball, fix.pose[:2]), fix.robot, fix.ball, time) for fix, time in fixes if fix.ball]
        if views := [each for each in views if last.field.walls.grown(WALL_MARGIN).contains(each[2])]:
            self._see(*min(views))
        if self._ball is None:
            return None
        ball, seen = self._ball
        ball = Flight(ball, last.ball_model).at(now - seen)
        place = last.field.walls.nearest(ball.position)
        return ball._replace(position=place, confidence=max(0.0, 1 - (now - seen)), unseen=now - seen)

    def _see(self, distance: float, robot: int, place: Vec, time: float) -> None:
        """Notes a sighting. A far ball's distance is uncertain, so it must move further to count as moving."""
        sightings = self._sightings
        while sightings and (robot != self._observer or sightings[0][0] < time - VELOCITY_WINDOW):
            sightings.popleft()
        sightings.append((time, place))
        self._observer, (then, before) = robot, sightings[0]
        moving = time > then and place.distance(before) > MIN_TRAVEL + TRAVEL_PER_SQUARE_METRE * distance**2
        self._ball = Ball(place, (place - before) / (time - then) if moving else ZERO), time


def _robot(fix: Fix, age: float, has_ball: bool) -> Robot:
    """Returns the robot of a fix. `seen` is marked as old, lest the robot take its own guess for an overhead view."""
    (x, y, heading), ahead = fix.pose, age + LEAD
    position, heading = Vec(x, y) + fix.velocity * ahead, wrap(heading + fix.spin * ahead)
    return Robot(fix.robot, position, heading, fix.velocity, fix.spin, has_ball, seen_age=LONG_AGO)


def _obstacles(last: World, friends: tuple[Robot, ...]) -> tuple[Robot, ...]:
    """Returns the opponents, and the team-mates that are not driven under ids that no opponent has."""
    driven, taken = {each.id for each in friends}, {each.id for each in last.foes}
    spare = (id for id in range(MAX_ROBOT_ID + 1) if id not in taken)
    mates = zip(spare, (each for each in last.friends if each.id not in driven), strict=False)
    standing = sorted([*((each.id, each) for each in last.foes), *mates])
    return tuple(Robot(id, each.position, each.heading) for id, each in standing)
