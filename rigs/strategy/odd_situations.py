"""Seeded odd situations: the ball and robots at walls, posts, corners, area edges and in heaps, under every call."""

import math
from collections.abc import Callable
from random import Random
from typing import NamedTuple

from simulator_node.autoref.events import OFFENCES, Kind
from soccer_core import rules
from soccer_core.field import BALL_RADIUS, DIVISION_B, ROBOT_RADIUS
from soccer_core.geometry import Vec, polar
from soccer_core.league import Call, Color
from soccer_match.scene import Scene

FIELD = DIVISION_B
LINE_X, LINE_Y, POST_Y = FIELD.length / 2, FIELD.width / 2, FIELD.goal_width / 2
AREA_X, AREA_Y = FIELD.their_area.min_x, FIELD.their_area.max_y
CALLS = tuple(
    call for call in Call if call is not Call.NORMAL_START and not call.name.startswith(("GOAL", "INDIRECT"))
)  # the start follows each preparation; the others are obsolete
OFTEN = (Call.FORCE_START,) * 5 + (Call.BALL_PLACEMENT_BLUE, Call.DIRECT_FREE_BLUE) * 2  # where we must move the ball
WATCHING_TIME = 4.0  # s, where all that is asked of us is to commit no foul
REDRAW = 1_000_003  # rounds of seeds to skip, to another situation under the same call
MOVED = 0.5  # m that the ball must go in open play
FAILURES = OFFENCES | {Kind.CARRIED, Kind.PLACEMENT_FAILED, Kind.RESTART_TIMEOUT}


class OddSituation(NamedTuple):
    """The arguments of one scene."""

    call: Call
    ball: Vec
    blue: dict[int, tuple[float, ...]]
    yellow: dict[int, tuple[float, ...]]
    placement: Vec | None


def draw(seed: int) -> OddSituation:
    """Returns the situation of a seed. Its ball lies where the call allows, and its robots overlap nothing."""
    random = Random(seed)
    choices = (*CALLS, *OFTEN)
    call = choices[seed % len(choices)]
    placement = _place(random, _is_free_kick_spot) if "PLACEMENT" in call.name else None
    if "KICKOFF" in call.name:
        ball = Vec(0.0, 0.0)
    elif "PENALTY" in call.name:
        ball = Vec(-1.5 if call is Call.PREPARE_PENALTY_BLUE else 1.5, 0.0)
    elif call is Call.FORCE_START:
        ball = _place(random, lambda at: FIELD.lines.contains(at) and FIELD.their_area.distance(at) > ROBOT_RADIUS)
    else:
        ball = _place(random, _is_free_kick_spot if "FREE" in call.name else lambda at: _fits(at, BALL_RADIUS))

    taken: list[Vec] = []
    heap = random.random() < 0.5
    teams: dict[Color, dict[int, tuple[float, ...]]] = {color: {} for color in Color}
    for color, count in ((Color.BLUE, random.randint(2, 5)), (Color.YELLOW, random.randint(0, 3))):
        for id in range(count):
            if (color, id) == (Color.BLUE, 0) and random.random() < 0.7:
                centre: Vec | None = Vec(0.3 - LINE_X, 0.0)
            else:
                centre = ball if heap and random.random() < 0.6 else None
            place = _place(random, lambda at, color=color: _may_stand(at, color, call, ball, taken), centre)  # type: ignore[misc]
            taken.append(place)
            teams[color][id] = *place, random.uniform(-math.pi, math.pi)
    if FIELD.lines.distance(Vec(*teams[Color.BLUE][1][:2])) > ROBOT_RADIUS:
        return draw(seed + REDRAW * len(choices))  # it would be a spare, and we might have nobody to play the ball
    return OddSituation(call, ball, teams[Color.BLUE], teams[Color.YELLOW], placement)


def play(seed: int) -> tuple[Scene, str]:
    """Plays a seed's situation against standing opponents. Returns the scene, and our foul or stall, or ""."""
    call, ball, blue, yellow, placement = draw(seed)
    scene = Scene(ball, blue, yellow, call=call, placement=placement, seed=seed)
    failure = _run(scene, *_task(call, ball))
    if not failure and call in (Call.PREPARE_KICKOFF_BLUE, Call.PREPARE_PENALTY_BLUE):
        scene.give(Call.NORMAL_START)
        failure = _run(scene, *_task(Call.DIRECT_FREE_BLUE, ball))
    return scene, failure


def _task(call: Call, ball: Vec) -> tuple[float, Callable[[Scene], bool] | None]:
    """Returns the time that the rules give us, and what we must bring about in it."""
    if call in (Call.FORCE_START, Call.DIRECT_FREE_BLUE):
        return rules.action_time(
            FIELD
        ), lambda scene: scene.ball.position.distance(ball) > MOVED or not FIELD.lines.contains(scene.ball.position)
    if call is Call.BALL_PLACEMENT_BLUE:
        return 30.0, lambda scene: any(event.kind is Kind.PLACEMENT_DONE for event in scene.events)
    return WATCHING_TIME * (2 if "PREPARE" in call.name else 1), None


def _run(scene: Scene, seconds: float, done: Callable[[Scene], bool] | None) -> str:
    for _ in scene.frames(seconds):
        for event in scene.events:
            if event.team is Color.BLUE and event.kind in FAILURES:
                return f"{event.kind.value} by {event.robot}"
            if event.team is Color.YELLOW and event.kind is Kind.GOAL:
                return "own goal"
        if done and done(scene):
            return ""
    return "stall" if done else ""


def _place(random: Random, allowed: Callable[[Vec], bool], centre: Vec | None = None) -> Vec:
    """Returns an allowed place near `centre`, or near a wall, post, corner, line or edge of an area."""
    while True:
        x, y = random.uniform(0, LINE_X), random.uniform(0, LINE_Y)
        wall_x, wall_y = FIELD.walls.max_x, FIELD.walls.max_y
        corners = (LINE_X, POST_Y), (LINE_X, POST_Y), (LINE_X, LINE_Y), (wall_x, wall_y), (AREA_X, AREA_Y)
        edges = (wall_x, y), (x, wall_y), (x, LINE_Y), (AREA_X, y % AREA_Y), (LINE_X, AREA_Y), (LINE_X, y % POST_Y)
        x, y = random.choice((*corners, *edges, (x, y)))
        around = centre or Vec(x * random.choice((-1, 1)), y * random.choice((-1, 1)))
        place = around + polar(random.uniform(0, math.tau), random.uniform(0.0, 0.45 if centre else 0.25))
        if allowed(place):
            return place
        centre = centre if random.random() < 0.95 else None


def _fits(place: Vec, radius: float) -> bool:
    """Whether a disc there is clear of the walls and of the goals' frames, and not shut in behind a goal."""
    x, y = abs(place.x) - LINE_X, abs(place.y) - POST_Y
    beside_post = math.hypot(min(x, 0.0), y) > radius + 0.025
    return FIELD.walls.grown(-radius).contains(place) and beside_post and (y > 0 or x < FIELD.goal_depth - radius)


def _is_free_kick_spot(place: Vec) -> bool:
    from_areas = min(FIELD.our_area.distance(place), FIELD.their_area.distance(place))
    return FIELD.lines.grown(-0.2).contains(place) and from_areas >= 1.0


def _may_stand(place: Vec, color: Color, call: Call, ball: Vec, taken: list[Vec]) -> bool:
    """Whether a robot may start there: it overlaps nothing, and a free kick finds it where a stoppage would have."""
    clear = all(place.distance(other) > 2 * ROBOT_RADIUS + 0.005 for other in taken)
    must_keep_away = "FREE" in call.name and not call.name.endswith(color.name)
    gap = place.distance(ball) - ROBOT_RADIUS - BALL_RADIUS
    if color is Color.YELLOW and call is not Call.FORCE_START:  # its foul would end our restart
        clear &= FIELD.our_area.distance(place) > rules.AREA_DISTANCE + 2 * ROBOT_RADIUS
    return clear and _fits(place, ROBOT_RADIUS) and gap > (rules.BALL_DISTANCE if must_keep_away else 0.01)
