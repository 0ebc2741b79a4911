"""The rules, in one place: where each robot may be, how fast it may go, and whether it may play the ball."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from planner_node.settings import PlannerSettings, RuleSettings
from planner_node.surroundings import TOUCH
from planner_node.zones import FAR, Rule, Zone, Zones, box, disc, packed, stretch
from soccer_core import rules
from soccer_core.field import GOAL_WALL, ROBOT_RADIUS, Field
from soccer_core.game import GameState, Phase
from soccer_core.geometry import Rect, Vec, clamp
from soccer_core.jit import kernel
from soccer_core.league import Stage
from soccer_core.orders import Kick
from soccer_core.world import Robot, World

ON_LINE = ROBOT_RADIUS + 0.005  # half a line's width is added, since a line belongs to the area that it encloses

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
SLOW = {Phase.STOP} | PREPARATIONS
WIDE_OF_THEIR_AREA = {Phase.STOP} | FREE_KICKS | PLACEMENTS


class Permit(NamedTuple):
    """What the rules allow one robot just now."""

    zones: Zones  # the fixed ones first
    speed: float  # zero means that it must stand
    plays: bool  # it may kick and dribble


class Standing(NamedTuple):
    """All that the rules need to know about a robot."""

    keeper: bool
    taker: bool  # it takes our restart
    barred: bool  # it took our restart, and may not touch the ball again yet
    may_touch_walls: bool  # it plays a ball that it cannot reach otherwise
    behind_goal: bool


class Rulebook:
    """Hands out permits. Call `open` each cycle, then ask for each robot's `permit`, the most important robot first."""

    def __init__(self, settings: PlannerSettings) -> None:
        self._settings = settings
        self._spot: Vec | None = None  # of a penalty
        self._penalty_taken = False
        self._conditions: tuple[object, ...] = ()  # all that the permits depend on, besides the settings and the ball
        self._permits: dict[tuple[bool, ...], Permit] = {}  # by standing

    def forget(self) -> None:
        """Drops the permits that were worked out earlier. Call it when a setting has changed."""
        self._permits = {}

    def open(self, world: World, game: GameState) -> None:
        """Starts a cycle."""
        field, ball = world.field, world.ball
        self._ball, self._game = ball, game
        conditions = (field, world.region, game.phase, game.stage, ball is None)
        if conditions != self._conditions:
            self._conditions, self._permits, self._field, self._region = conditions, {}, field, world.region
            self._walls, self._goal_back = field.walls, field.length / 2 + field.goal_depth + GOAL_WALL
            self._is_our_restart, self._is_penalty = game.phase in OUR_RESTARTS, game.phase in PENALTY_KICKS
        self._wants_taker = self._is_our_restart
        self._ball_is_wedged = ball is not None and self._is_wedged(ball.position)
        if not self._is_penalty:
            self._spot, self._penalty_taken = None, False
        elif ball and not self._penalty_taken:
            self._spot = self._spot or ball.position
            if ball.position.distance(self._spot) > rules.IN_PLAY_DISTANCE + self._settings.rules.vision_error:
                self._penalty_taken, self._permits = True, {}
        if permits := [permit for permit in self._permits.values() if not permit.plays]:
            self._place_ball_zones(permits)

    def permit(self, robot: Robot, plays_ball: bool) -> Permit:
        """Returns what one robot may do. At a kick-off or a penalty only the first that `plays_ball` is the taker."""
        game, taker = self._game, plays_ball and self._wants_taker
        if taker and game.phase in ONE_TAKER:
            self._wants_taker = False
        id, position = robot.id, robot.position
        behind = abs(position[0]) > self._goal_back and abs(position[1]) < self._field.goal_width / 2 + ROBOT_RADIUS
        # These are the fields of a Standing, which takes longer to make.
        key = (id == game.us.keeper, taker, id == game.barred, plays_ball and self._ball_is_wedged, behind)
        if (permit := self._permits.get(key)) is None:
            permit = self._permits[key] = self._new_permit(Standing(*key))
            self._place_ball_zones([permit])
        return permit

    def _is_wedged(self, ball: Vec) -> bool:
        """Returns whether the ball lies near a post, near a side or the back of a goal, or in a corner of the walls."""
        field, near, x, y = self._field, self._settings.rules.post_range, abs(ball[0]), abs(ball[1])
        if x > self._walls.max_x - near and y > self._walls.max_y - near:
            return True
        behind, beside = x - field.length / 2, y - field.goal_width / 2
        return behind > -near and beside < near and (beside > -near or behind > 0)

    def _new_permit(self, robot: Standing) -> Permit:
        """Returns a permit whose ball zones have yet to be placed."""
        phase, margins = self._game.phase, self._settings.rules
        involved = robot.taker or (robot.keeper and phase is Phase.THEIR_PENALTY)
        plays = (phase is Phase.RUNNING or involved) and phase not in PREPARATIONS and not robot.barred
        speed = self._settings.stop_speed if phase in SLOW else math.inf
        if self._game.stage is Stage.PENALTY_SHOOTOUT and phase in PENALTY_KICKS and not involved:
            speed = 0.0
        ball_zones = () if plays or self._ball is None else self._ball_zones(robot, margins)
        return Permit(packed((*self._fixed_zones(robot, margins), *ball_zones)), speed, plays)

    def _place_ball_zones(self, permits: list[Permit]) -> None:
        """Moves the permits' ball zones to where the ball is now."""
        if (ball := self._ball) is None:
            return
        margins = self._settings.rules
        here, velocity = complex(*ball.position), complex(*ball.velocity)
        soon, placement = here, complex(*(self._game.placement or ball.position))
        if (speed := abs(velocity)) > margins.ball_noise:
            soon += velocity * (1 - margins.ball_noise / speed) * margins.ball_lookahead
        reach = self._field.length / 2 - 2 * rules.PENALTY_DISTANCE  # a stray ball must leave room behind it
        penalty_x = float(clamp((self._spot or ball.position)[0], -reach, reach))
        for permit in permits:
            _place(permit.zones, here, soon, placement, penalty_x)

    def _fixed_zones(self, robot: Standing, margins: RuleSettings) -> Iterator[Zone]:
        """Yields the zones that follow from the field and the phase."""
        field, phase = self._field, self._game.phase
        # It may rest nearer to a wall than to a line, to fetch a ball.
        solid = ROBOT_RADIUS - (margins.post_overlap if robot.may_touch_walls else margins.wall_overlap)
        placer = robot.taker and phase is Phase.OUR_PLACEMENT
        yield from _outside(field.walls, solid, Rule.WALL)
        if self._region:
            yield from _outside(self._region, ROBOT_RADIUS, Rule.REGION)
        for end in (-1, 1):
            yield from _goal(field, end, solid, robot.behind_goal)
        # Both areas run on through the wall behind them, which also shuts the goals.
        if not placer:
            margin = margins.vision_error + (rules.AREA_DISTANCE if phase in WIDE_OF_THEIR_AREA else 0.0)
            yield box(field.their_area._replace(max_x=FAR), ON_LINE + margin, Rule.THEIR_AREA)
        if not (placer or robot.keeper):
            yield box(field.our_area._replace(min_x=-FAR), ON_LINE, Rule.OUR_AREA)
        if phase in KICKOFFS:
            yield from _their_half(field, robot.taker)
        if phase in THEIR_PENALTIES and robot.keeper and not self._penalty_taken:
            x, y, slack = field.our_goal.x, field.goal_width / 2 - solid, ROBOT_RADIUS - margins.vision_error
            yield from _outside(Rect(x - slack, -y, x + slack, y), 0.0, Rule.GOAL_LINE)

    def _ball_zones(self, robot: Standing, margins: RuleSettings) -> Iterator[Zone]:
        """Yields the zones round the ball for a robot that may not play it, as if the ball lay on the centre spot."""
        phase = self._game.phase
        # The ball has a zone of its own, so that a robot that is leaving a wider one still goes round it.
        yield disc(0j, TOUCH + (margins.vision_error if robot.taker else margins.ball_gap), Rule.NO_TOUCH)
        distance = TOUCH + rules.BALL_DISTANCE + margins.vision_error
        if phase in PLACEMENTS:
            yield disc(0j, distance, Rule.PLACEMENT_LANE)
        if phase in (Phase.STOP, Phase.THEIR_FREE_KICK) or (phase in KICKOFFS and not robot.taker):
            yield disc(0j, distance, Rule.BALL_DISTANCE)
        if (phase in OUR_PENALTIES and not robot.taker) or (phase in THEIR_PENALTIES and not robot.keeper):
            ahead = Rect(0.0, -FAR, FAR if phase in OUR_PENALTIES else -FAR, FAR)
            distance = TOUCH + rules.PENALTY_DISTANCE + margins.vision_error
            yield box(ahead, distance, Rule.PENALTY_DISTANCE, fixed=False)


@kernel
def _place(zones: Zones, ball: complex, soon: complex, placement: complex, penalty_x: float) -> None:
    """Moves the zones that follow the ball. Those round it stretch to where it will `soon` be."""
    for n in range(len(zones)):
        zone = zones[n]
        if zone.rule == Rule.PENALTY_DISTANCE:
            zone.center = penalty_x + math.copysign(zone.half.real, zone.center.real)
        elif not zone.fixed:
            stretch(zone, ball, placement if zone.rule == Rule.PLACEMENT_LANE else soon)


def legal_kick(kick: Kick | None, forward_speed: float) -> Kick | None:
    """Returns the kick, slowed so that it stays legal when the robot's own speed adds to the ball's."""
    if kick is None or not kick.speed > 0:
        return None
    return kick._replace(speed=min(kick.speed, rules.TOP_KICK_SPEED - max(0.0, forward_speed)))


def _outside(rect: Rect, radius: float, rule: Rule) -> Iterator[Zone]:
    """Yields four zones that cover all outside a rectangle, and a strip `radius` wide inside it."""
    yield box(Rect(-FAR, -FAR, rect.min_x, FAR), radius, rule)
    yield box(Rect(rect.max_x, -FAR, FAR, FAR), radius, rule)
    yield box(Rect(-FAR, -FAR, FAR, rect.min_y), radius, rule)
    yield box(Rect(-FAR, rect.max_y, FAR, FAR), radius, rule)


def _goal(field: Field, end: int, radius: float, is_open_behind: bool) -> Iterator[Zone]:
    """Yields the back and the sides of the goal whose x has the sign `end`.

    By the rules the sides run on to the outer wall, and all between them is solid. A robot that is there all the same
    has found a goal whose sides end at its back, and can leave as it came.
    """
    line, post = field.length / 2, field.goal_width / 2
    back = line + field.goal_depth
    outer = back + GOAL_WALL if is_open_behind else FAR
    yield box(Rect(end * back, -post, end * outer, post), radius, Rule.GOAL)
    for side in (-1, 1):
        yield box(Rect(end * line, side * post, end * outer, side * (post + GOAL_WALL)), radius, Rule.GOAL)


def _their_half(field: Field, taker: bool) -> Iterator[Zone]:
    """Yields their half and the centre circle. The taker may use the largest square that fits into the circle."""
    if taker:
        reach = field.circle_radius / math.sqrt(2)
        yield box(Rect(reach, -FAR, FAR, FAR), ON_LINE, Rule.THEIR_HALF)
        yield box(Rect(0.0, reach, FAR, FAR), ON_LINE, Rule.THEIR_HALF)
        yield box(Rect(0.0, -FAR, FAR, -reach), ON_LINE, Rule.THEIR_HALF)
    else:
        yield box(Rect(0.0, -FAR, FAR, FAR), ON_LINE, Rule.THEIR_HALF)
        yield disc(0j, field.circle_radius + ON_LINE, Rule.CENTER_CIRCLE, fixed=True)
