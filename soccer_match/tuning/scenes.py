"""The games that score a team: short scenes that end in a goal far more often than a match does, and whole matches."""

import math
import random
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from simulator_node.autoref.events import OFFENCES
from simulator_node.settings import SimulatorSettings
from soccer_core.field import DIVISIONS, ROBOT_RADIUS, Field
from soccer_core.geometry import Vec, polar
from soccer_core.league import Call, Color
from soccer_core.parameter_files import configured
from soccer_match import report
from soccer_match.entrant import Entrant
from soccer_match.game import Fixture, play
from soccer_match.scene import Scene

MATCH = "match"
# In goals. Both are small, so that they only tell apart teams that score equally.
POSSESSION_VALUE = 0.1  # of having the ball when a scene ends with no goal
OFFENCE_COST = 0.1

BEHIND_BALL = 0.3  # m from the ball to the robot that is about to play it
LEGAL_DISTANCE = 0.7  # m from the ball, for everybody else
CHALLENGE_ANGLE = math.radians(60)  # most by which the defender in a duel stands off the line to the goal
AREA_DISTANCE = 0.4  # m from a defense area, for everybody but the keepers
KEEPER_DEPTH = 0.2  # m in front of the goal line


class Setup(NamedTuple):
    """How a scene begins. Blue has the ball and attacks +x.

    Places are drawn from boxes (least x, most x, least |y|, most |y|), in shares of half the field's length and width.
    """

    call: Call
    seconds: float  # at most
    ball: tuple[float, float, float, float]
    attackers: tuple[tuple[float, float, float, float], ...]  # besides the keeper and the robot at the ball
    defenders: tuple[tuple[float, float, float, float], ...]  # besides the keeper
    contested: bool = False  # one more defender stands between the ball and the goal


_BACK, _MIDFIELD, _FORWARD, _WALL = (-0.6, -0.3, 0, 0.4), (0, 0.4, 0, 0.7), (0.4, 0.8, 0.2, 0.8), (0.6, 0.7, 0, 0.3)
SETUPS = {
    "free_kick": Setup(
        Call.DIRECT_FREE_BLUE,
        8.0,
        (0.0, 0.5, 0.0, 0.9),
        (_FORWARD, _FORWARD, _MIDFIELD, _BACK),
        (_WALL, _WALL, _FORWARD, _FORWARD, _MIDFIELD),
    ),
    "corner": Setup(
        Call.DIRECT_FREE_BLUE,
        8.0,
        (0.95, 0.95, 0.93, 0.93),
        (_FORWARD, _FORWARD, _MIDFIELD, _BACK),
        (_WALL, _WALL, _FORWARD, _FORWARD, _MIDFIELD),
    ),
    "counter": Setup(Call.FORCE_START, 6.0, (0.1, 0.4, 0.0, 0.6), (_FORWARD,), (_BACK,)),
    "duel": Setup(Call.FORCE_START, 5.0, (0.2, 0.5, 0.0, 0.5), (), (), contested=True),
    "shot": Setup(Call.FORCE_START, 4.0, (0.45, 0.68, 0.0, 0.4), (), ()),
}
SCENES = (*SETUPS, MATCH)


class Contest(NamedTuple):
    """One game of a search. In a scene, `team` attacks if its colour is blue, and defends if it is yellow."""

    scene: str
    field: Mapping[str, Any]  # the simulator's parameters, with preset and seed
    team: Entrant
    opponent: Entrant
    color: Color


class Outcome(NamedTuple):
    """How a contest ended for its `team`. The score adds a little to the goals, for the ball and for offences."""

    goal_difference: int
    score: float


def play_contest(contest: Contest) -> Outcome:
    """Plays a scene or a match."""
    if contest.scene == MATCH:
        settings = configured(SimulatorSettings, contest.field)
        difference = report.goal_difference(play(Fixture(settings, contest.team, contest.opponent, contest.color)))
        return Outcome(difference, difference)
    scene, color = play_scene(contest), contest.color
    goals = scene.referee.score
    score: float = goals[color] - goals[color.other]
    if not score and (owner := _ball_owner(scene)):
        score = POSSESSION_VALUE if owner is color else -POSSESSION_VALUE
    offences = sum(event.team is color and event.kind in OFFENCES for event in scene.events)
    return Outcome(goals[color] - goals[color.other], round(score - OFFENCE_COST * offences, 6))


def play_scene(contest: Contest) -> Scene:
    """Plays a scene until the referee stops it or the time is up. Returns it, so that it can be plotted."""
    settings, setup = configured(SimulatorSettings, contest.field), SETUPS[contest.scene]
    ball, blue, yellow = line_up(setup, DIVISIONS[settings.division], random.Random(settings.seed))
    sides = {contest.color: contest.team, contest.color.other: contest.opponent}
    scene = Scene(
        ball,
        blue,
        yellow,
        call=setup.call,
        playbook=sides[Color.BLUE].source,
        opponent=sides[Color.YELLOW].source,
        seed=settings.seed,
        parameters={**(sides[Color.BLUE].parameters or {}), "simulator": contest.field},
        opponent_parameters=sides[Color.YELLOW].parameters,
    )
    for _ in scene.frames(setup.seconds):
        if not scene.referee.is_playing:
            break
    return scene


def _ball_owner(scene: Scene) -> Color | None:
    """Returns who touched the ball last, or, if play has stopped, the opponent of whoever caused that."""
    if not scene.referee.is_playing:
        culprit = scene.events[-1].team if scene.events else None
        return culprit and culprit.other
    return scene.truth.touches[-1].player.color if scene.truth.touches else None


def line_up(setup: Setup, field: Field, rng: random.Random) -> tuple[Vec, dict[int, Vec], dict[int, Vec]]:
    """Draws legal places for the ball, for blue and for yellow. Robot 0 of each team keeps goal."""
    half = Vec(field.length / 2, field.width / 2)

    def draw(box: tuple[float, ...], is_free: Callable[[Vec], bool] = lambda _: True) -> Vec:
        while True:
            place = Vec(half.x * rng.uniform(*box[:2]), half.y * rng.uniform(*box[2:]) * rng.choice((-1, 1)))
            if is_free(place):
                return place

    def is_free(place: Vec) -> bool:
        apart = all(place.distance(other) > 3 * ROBOT_RADIUS for other in (*blue, *yellow))
        outside = not field.their_area.grown(AREA_DISTANCE).contains(place)
        return apart and outside and place.distance(ball) > LEGAL_DISTANCE

    ball = draw(setup.ball)
    toward_goal = (Vec(half.x, 0.0) - ball).unit * BEHIND_BALL
    blue, yellow = [Vec(KEEPER_DEPTH - half.x, 0.0), ball - toward_goal], [Vec(half.x - KEEPER_DEPTH, 0.0)]
    if setup.contested:
        yellow.append(ball + polar(toward_goal.angle + rng.uniform(-CHALLENGE_ANGLE, CHALLENGE_ANGLE), LEGAL_DISTANCE))
    for team, boxes in ((blue, setup.attackers), (yellow, setup.defenders)):
        for box in boxes:
            team.append(draw(box, is_free))
    return ball, dict(enumerate(blue)), dict(enumerate(yellow))
