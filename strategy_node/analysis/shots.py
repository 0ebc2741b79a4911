"""Where to aim a shot, and how likely it is to go in."""

import math
from typing import NamedTuple

from soccer_core.field import BALL_RADIUS, HULL_CONTACT
from soccer_core.game import Phase
from soccer_core.geometry import Vec, clamp
from soccer_core.jit import kernel
from soccer_core.plane import dot, unit
from soccer_core.rules import TOP_KICK_SPEED
from strategy_node.analysis.constants import Constants
from strategy_node.analysis.situation import Array, Situation

AIMS = 41  # points tried across the goal's mouth
MIN_LENGTH = 1e-6  # m; keeps a shot from the goal line itself finite
HOPELESS = -99.0  # standard deviations of lunge_margin, where no aim has a number
KEEPING_BONUS = 99.0  # of the same, which no other aim can outweigh


class Shot(NamedTuple):
    """The best shot from some place."""

    target: Vec
    chance: float  # of a goal
    tolerance: float  # rad by which the heading may be off: the wider the gap, the more


def best_shot(
    situation: Situation, origin: Vec, favoured_y: float = math.nan, keep_aim: bool = False, delay: float = 0.0
) -> Shot:
    """Returns the shot through the widest gap. Aims near `favoured_y` on the goal line get a bonus.

    With `keep_aim`, only those are tried. The shot is taken after `delay`, for which opponents close in.

    Each aim has two margins. `lunge_margin` is by how many standard deviations it misses the posts and the reach of
    every lunging opponent. `free_angle` is the angle by which it misses the posts and opponents that do not lunge. The
    chance is logistic(a × lunge_margin + b) × logistic(c × free_angle / aim_error + d). The second factor is there
    because an opponent may lunge less well than we think, but one that stands in the way needs no skill.
    """
    settings = situation.settings.shot
    y, lunge_margin, free_angle = _widest_gap(
        float(origin[0]),
        float(origin[1]),
        float(favoured_y),
        KEEPING_BONUS if keep_aim else settings.hysteresis,
        _closed_in(complex(*origin), float(delay), situation.blocker_rows, len(situation.foes), situation.constants),
        len(situation.foes),
        len(situation.foes) + len(situation.broken),
        situation.foe_agility,
        situation.constants,
    )
    past_lunges = _logistic(settings.lunge_weight * lunge_margin + settings.bias)
    past_bodies = _logistic(settings.angle_weight * free_angle / settings.aim_error + settings.angle_bias)
    tolerance = clamp(free_angle * settings.tolerance_share, settings.min_tolerance, settings.max_tolerance)
    return Shot(Vec(situation.field.length / 2, y), past_lunges * past_bodies, tolerance)


class ShotTaken(NamedTuple):
    """A shot of ours whose outcome is not known yet."""

    time: float
    chance: float


class Scout:
    """Learns from our shots how well their keeper lunges, so that we shoot from further off at a poor one."""

    def __init__(self) -> None:
        self.agility: float | None = None  # m/s²; None until a shot has been judged
        self.shot: ShotTaken | None = None

    def watch(self, situation: Situation) -> None:
        """Notes a ball that is flying at their goal, with the chance that we give it."""
        (x, y), (vx, vy), settings = situation.ball.position, situation.ball.velocity, situation.settings
        if not self.shot and vx > 0 and situation.ball_speed > settings.shot.mean_speed * TOP_KICK_SPEED:
            to_go = situation.field.length / 2 - x
            if to_go > settings.foe.min_shot_length and abs(y + vy / vx * to_go) < situation.field.goal_width / 2:
                self.shot = ShotTaken(situation.time, best_shot(situation, situation.ball.position).chance)

    def judge(self, situation: Situation) -> None:
        """Once a shot is over, multiplies the agility by exp(rate × (chance − scored))."""
        settings, (x, y), field = situation.settings.foe, situation.ball.position, situation.field
        if self.shot and not 0 <= situation.time - self.shot.time < settings.shot_duration:
            in_goal = x > field.length / 2 and abs(y) < field.goal_width / 2
            scored = in_goal or situation.game.next_phase is Phase.PREPARE_THEIR_KICKOFF
            factor = math.exp(settings.learning_rate * (self.shot.chance - scored))
            agility = (self.agility or settings.agility) * factor
            self.agility, self.shot = clamp(agility, settings.min_agility, settings.max_agility), None


def _logistic(log_odds: float) -> float:
    return 0.5 + 0.5 * math.tanh(log_odds / 2)


@kernel
def _closed_in(origin: complex, delay: float, foes: Array, movers: int, constants: Constants) -> Array:
    """Returns `foes` after the delay. Each mover drives on, and toward the line from `origin` to the goal's middle.

    One that gets to that line stops there.
    """
    settings, later = constants[0].foe, foes.copy()
    left = unit(constants[0].field.length / 2 - origin) * 1j
    reach = settings.closing * delay**2 / 2
    for i in range(movers if delay > 0 else 0):
        start, velocity = complex(foes[i, 0], foes[i, 1]), complex(foes[i, 2], foes[i, 3])
        place = start + velocity * min(delay, settings.coast_time)
        aside = dot(place - origin, left)
        if abs(aside) < reach or aside * dot(start - origin, left) < 0:
            place, velocity = place - left * aside, 0j
        else:
            place -= left * math.copysign(reach, aside)
        later[i, 0], later[i, 1], later[i, 2], later[i, 3] = place.real, place.imag, velocity.real, velocity.imag
    return later


@kernel
def _widest_gap(
    x: float,
    y: float,
    favoured_y: float,
    bonus: float,
    foes: Array,
    movers: int,
    seen: int,
    agility: float,
    constants: Constants,
) -> tuple[float, float, float]:
    """Returns the best aim's y, its lunge_margin in standard deviations, and its free_angle in rad.

    The first `movers` of `foes` may lunge; the rest are robots of ours, of which those from `seen` on are unseen.
    """
    field, settings, foe = constants[0].field, constants[0].shot, constants[0].foe
    goal_x, half_mouth, speed = field.length / 2, field.goal_width / 2, settings.mean_speed * TOP_KICK_SPEED
    best_y, best_margin, best_angle, best_score = 0.0, HOPELESS, 0.0, -math.inf
    for k in range(AIMS):
        aim_y = half_mouth * (2 * (k + 0.5) / AIMS - 1)
        length = max(math.sqrt((goal_x - x) ** 2 + (aim_y - y) ** 2), MIN_LENGTH)
        ux, uy = (goal_x - x) / length, (aim_y - y) / length
        free_angle = ((half_mouth - abs(aim_y)) * ux - BALL_RADIUS) / length  # to the nearer post
        lunge_margin = free_angle / settings.aim_error
        for i in range(len(foes)):
            dx, dy = foes[i, 0] - x, foes[i, 1] - y
            along = dx * ux + dy * uy
            if along > 0:
                beyond, along = max(0.0, along - length), min(along, length)
                time = along / speed
                drift = (foes[i, 2] * uy - foes[i, 3] * ux) * min(time, foe.coast_time)
                gap = math.sqrt((dx * uy - dy * ux + drift) ** 2 + beyond**2) - HULL_CONTACT
                gap -= settings.unseen_margin if i >= seen else 0.0
                lunge = agility / 2 * max(0.0, time - foe.reaction_time) ** 2 if i < movers else 0.0
                deviation = settings.position_error + settings.aim_error * along + settings.lunge_error * lunge
                lunge_margin, free_angle = min(lunge_margin, (gap - lunge) / deviation), min(free_angle, gap / along)
        favoured = abs(aim_y - favoured_y) < half_mouth * settings.hysteresis_width
        score = lunge_margin + bonus * favoured
        if score > best_score:
            best_y, best_margin, best_angle, best_score = aim_y, lunge_margin, free_angle, score
    return best_y, best_margin, best_angle
