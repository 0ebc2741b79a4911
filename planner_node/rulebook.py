"""The rules, in one place: where each robot may be, how fast it may go, and whether it may play the ball."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from planner_node.settings import PlannerSettings
from planner_node.zones import FAR, Zone, Zones, box, lane, packed
from soccer_core import rules
from soccer_core.field import BALL_RADIUS, GOAL_WALL, ROBOT_RADIUS, Field
from soccer_core.game import GameState, Phase
from soccer_core.geometry import ZERO, Rect, Vec, clamp
from soccer_core.league import Stage
from soccer_core.world import Ball, World

SOLID = ROBOT_RADIUS - 0.01  # a robot may rest nearer to a wall than to a line, to fetch a ball from there
ON_LINE = ROBOT_RADIUS + 0.005  # a line belongs to the area that it encloses
TOUCH = ROBOT_RADIUS + BALL_RADIUS
DOUBT = 0.02  # the referee's cameras may differ from ours by this much
BALL_JITTER = 0.1  # m/s that a ball at rest can seem to have
BALL_LOOKAHEAD = 0.5  # s; a rolling ball's zone stretches over where it is about to be

STOPPAGES = {Phase.STOP, Phase.TIMEOUT}
PLACEMENTS = {Phase.OUR_PLACEMENT, Phase.THEIR_PLACEMENT}
FREE_KICKS = {Phase.OUR_FREE_KICK, Phase.THEIR_FREE_KICK}
OUR_KICKOFFS = {Phase.PREPARE_OUR_KICKOFF, Phase.OUR_KICKOFF}
KICKOFFS = OUR_KICKOFFS | {Phase.PREPARE_THEIR_KICKOFF, Phase.THEIR_KICKOFF}
OUR_PENALTIES = {Phase.PREPARE_OUR_PENALTY, Phase.OUR_PENALTY}
THEIR_PENALTIES = {Phase.PREPARE_THEIR_PENALTY, Phase.THEIR_PENALTY}
PENALTY_KICKS = {Phase.OUR_PENALTY, Phase.THEIR_PENALTY}
PREPARATIONS = {
    Phase.PREPARE_OUR_KICKOFF,
    Phase.PREPARE_THEIR_KICKOFF,
    Phase.PREPARE_OUR_PENALTY,
    Phase.PREPARE_THEIR_PENALTY,
}
ONE_TAKER = OUR_KICKOFFS | OUR_PENALTIES
OUR_RESTARTS = ONE_TAKER | {Phase.OUR_FREE_KICK, Phase.OUR_PLACEMENT}
SLOW = STOPPAGES | PREPARATIONS
WIDE_OF_THEIR_AREA = STOPPAGES | FREE_KICKS | PLACEMENTS


class Permit(NamedTuple):
    """What the rules allow one robot just now."""

    zones: Zones
    speed: float  # zero: it must stand
    plays: bool  # may kick and dribble


class Standing(NamedTuple):
    """All that the rules need to know about a robot."""

    keeper: bool
    taker: bool  # of our restart
    barred: bool


class Rulebook:
    """Call `open` each cycle, then ask for each robot's `permit`, most important first."""

    def __init__(self, settings: PlannerSettings) -> None:
        self._settings = settings
        self._spot: Vec | None = None  # of a penalty
        self._penalty_taken = False
        self._permits: dict[Standing, Permit] = {}
        self._open_play_on: Field | None = None

    def open(self, world: World, game: GameState) -> None:
        self._field, self._ball, self._game = world.field, world.ball, game
        # In open play no zone moves, so the last cycle's permits still hold.
        open_play_on = world.field if game.phase is Phase.RUNNING and game.barred is None else None
        if open_play_on is None or open_play_on != self._open_play_on:
            self._permits = {}
        self._open_play_on = open_play_on
        self._wants_taker = game.phase in OUR_RESTARTS
        if game.phase not in PENALTY_KICKS:
            self._spot, self._penalty_taken = None, False
        elif world.ball:
            self._spot = self._spot or world.ball.position
            self._penalty_taken |= world.ball.position.distance(self._spot) > rules.IN_PLAY_DISTANCE + DOUBT

    def permit(self, id: int, plays_ball: bool) -> Permit:
        game = self._game
        standing = Standing(id == game.us.keeper, plays_ball and self._wants_taker, id == game.barred)
        if standing.taker and game.phase in ONE_TAKER:
            self._wants_taker = False
        if standing not in self._permits:
            self._permits[standing] = self._permit(standing)
        return self._permits[standing]

    def _permit(self, robot: Standing) -> Permit:
        phase = self._game.phase
        involved = robot.taker or (robot.keeper and phase is Phase.THEIR_PENALTY)
        plays = (phase is Phase.RUNNING or involved) and phase not in PREPARATIONS and not robot.barred
        speed = self._settings.stop_speed if phase in SLOW else math.inf
        if self._game.stage is Stage.PENALTY_SHOOTOUT and phase in PENALTY_KICKS and not involved:
            speed = 0.0
        fixed, as_array = _fixed_zones(self._field, phase, robot, self._penalty_taken)
        moving = [] if plays or self._ball is None else list(self._ball_zones(self._ball, robot))
        return Permit(packed((*fixed, *moving)) if moving else as_array, speed, plays)

    def _ball_zones(self, ball: Ball, robot: Standing) -> Iterator[Zone]:
        phase, here = self._game.phase, ball.position
        soon = here + (ball.velocity - ball.velocity.capped(BALL_JITTER)) * BALL_LOOKAHEAD
        # Its own zone, so that a robot that is leaving a wider one still goes round the ball.
        yield lane(here, soon, TOUCH + (DOUBT if robot.taker else 0.05))
        distance = TOUCH + rules.BALL_DISTANCE + DOUBT
        if phase in PLACEMENTS:
            yield lane(here, self._game.placement or here, distance)
        if phase in STOPPAGES or phase is Phase.THEIR_FREE_KICK or (phase in KICKOFFS and not robot.taker):
            yield lane(here, soon, distance)
        if (phase in OUR_PENALTIES and not robot.taker) or (phase in THEIR_PENALTIES and not robot.keeper):
            reach = self._field.length / 2 - 2 * rules.PENALTY_DISTANCE  # a stray ball must leave room behind it
            x, ahead = clamp((self._spot or here).x, -reach, reach), FAR if phase in OUR_PENALTIES else -FAR
            yield box(Rect(x, -FAR, ahead, FAR), TOUCH + rules.PENALTY_DISTANCE + DOUBT, fixed=False)


@lru_cache(maxsize=256)
def _fixed_zones(field: Field, phase: Phase, robot: Standing, penalty_taken: bool) -> tuple[tuple[Zone, ...], Zones]:
    placer = robot.taker and phase is Phase.OUR_PLACEMENT
    zones = list(_walls(field))
    # Both areas run on through the wall behind them, which also shuts the goals.
    if placer:
        zones += _goal(field, 1)
    else:
        margin = DOUBT + (rules.AREA_DISTANCE if phase in WIDE_OF_THEIR_AREA else 0.0)
        zones.append(box(field.their_area._replace(max_x=FAR), ON_LINE + margin))
    if placer or robot.keeper:
        zones += _goal(field, -1)
    else:
        zones.append(box(field.our_area._replace(min_x=-FAR), ON_LINE))
    if phase in KICKOFFS:
        zones += _their_half(field, robot.taker)
    if phase in THEIR_PENALTIES and robot.keeper and not penalty_taken:
        x, y, slack = field.our_goal.x, field.goal_width / 2 - SOLID, ROBOT_RADIUS - DOUBT
        zones += _outside(Rect(x - slack, -y, x + slack, y), 0.0)
    return tuple(zones), packed(zones)


def _walls(field: Field) -> Iterator[Zone]:
    return _outside(field.walls, SOLID)


def _outside(rect: Rect, radius: float) -> Iterator[Zone]:
    yield box(Rect(-FAR, -FAR, rect.min_x, FAR), radius)
    yield box(Rect(rect.max_x, -FAR, FAR, FAR), radius)
    yield box(Rect(-FAR, -FAR, FAR, rect.min_y), radius)
    yield box(Rect(-FAR, rect.max_y, FAR, FAR), radius)


def _goal(field: Field, end: int) -> Iterator[Zone]:
    """Its sides run on to the outer wall, so all behind its back is solid."""
    line, post = field.length / 2, field.goal_width / 2
    yield box(Rect(end * (line + field.goal_depth), -post, end * FAR, post), SOLID)
    for side in (-1, 1):
        yield box(Rect(end * line, side * post, end * FAR, side * (post + GOAL_WALL)), SOLID)


def _their_half(field: Field, taker: bool) -> Iterator[Zone]:
    """With the centre circle; but the taker may use the largest square that fits into that."""
    if taker:
        reach = field.circle_radius / math.sqrt(2)
        yield box(Rect(reach, -FAR, FAR, FAR), ON_LINE)
        yield box(Rect(0.0, reach, FAR, FAR), ON_LINE)
        yield box(Rect(0.0, -FAR, FAR, -reach), ON_LINE)
    else:
        yield box(Rect(0.0, -FAR, FAR, FAR), ON_LINE)
        yield lane(ZERO, ZERO, field.circle_radius + ON_LINE, fixed=True)
