"""Where to aim a shot, and how likely it is to go in."""

import math
from typing import NamedTuple

from soccer_core.field import BALL_RADIUS
from soccer_core.game import Phase
from soccer_core.geometry import Vec, as_vec, clamp
from soccer_core.jit import kernel
from soccer_core.rules import TOP_KICK_SPEED
from strategy_node.analysis.situation import HULL_CONTACT, Array, Situation

AIMS = 41
MEAN_SHOT_SPEED = 0.85 * TOP_KICK_SPEED
AIM_ERROR = 0.02  # rad
FOE_REACTION = 0.12
SHOT_OVER = 1.5  # s
FOE_COAST = 0.25  # an opponent is taken to keep its velocity for this long


class Shot(NamedTuple):
    target: Vec
    chance: float
    leeway: float  # by how much the aim may be off, in rad


def best_shot(situation: Situation, origin: Vec, favoured_y: float = math.nan) -> Shot:
    """The widest opening, allowing for where each opponent is going and how far it can get. Holds to `favoured_y`."""
    field = situation.field
    half_mouth = field.goal_width / 2
    agility = situation.memory.keep(Scout).agility
    y, clearance, leeway = _widest_opening(
        *as_vec(origin), field.length / 2, half_mouth, situation.foe_rows, agility, favoured_y
    )
    # An opponent may lunge less well than we credit it with, but one that stands in the way needs no skill.
    chance = _logistic(1.5 * clearance - 0.7) * _logistic(2 + 2 * leeway / AIM_ERROR)
    return Shot(Vec(field.length / 2, y), chance, leeway)


class Scout:
    """Learns from our shots how good their keeper is: we shoot from further off at a poor one."""

    def __init__(self) -> None:
        self.agility = 4.0  # m/s², as it lunges
        self._shot: tuple[float, float] | None = None  # the time and the chance of the one on its way

    def observe(self, situation: Situation) -> None:
        ball, goal, half_mouth = situation.ball, situation.field.their_goal, situation.field.goal_width / 2
        if self._shot is None:
            fast = ball.velocity.x > 0 and situation.ball_speed > MEAN_SHOT_SPEED and ball.position.x < goal.x - 1
            if (
                fast
                and abs(ball.position.y + ball.velocity.y / ball.velocity.x * (goal.x - ball.position.x)) < half_mouth
            ):
                self._shot = situation.time, best_shot(situation, ball.position).chance
        elif not 0 <= situation.time - self._shot[0] < SHOT_OVER:
            in_goal = ball.position.x > goal.x and abs(ball.position.y) < half_mouth
            scored = in_goal or situation.game.next_phase is Phase.PREPARE_THEIR_KICKOFF
            self.agility = clamp(self.agility * math.exp(0.3 * (self._shot[1] - scored)), 1.0, 6.0)
            self._shot = None


def _logistic(score: float) -> float:
    return 0.5 + 0.5 * math.tanh(score / 2)


@kernel
def _widest_opening(
    x: float, y: float, goal_x: float, half_mouth: float, foes: Array, agility: float, favoured_y: float
) -> tuple[float, float, float]:
    """The aim, its clearance in standard deviations, and its clearance as an angle."""
    best_y, best_clearance, best_leeway, best_score = 0.0, -99.0, 0.0, -math.inf
    for k in range(AIMS):
        aim_y = half_mouth * (2 * (k + 0.5) / AIMS - 1)
        length = max(math.hypot(goal_x - x, aim_y - y), 1e-6)
        ux, uy = (goal_x - x) / length, (aim_y - y) / length
        leeway = ((half_mouth - abs(aim_y)) * ux - BALL_RADIUS) / length
        clearance = leeway / AIM_ERROR
        for i in range(len(foes)):
            dx, dy = foes[i, 0] - x, foes[i, 1] - y
            along = dx * ux + dy * uy
            if along > 0:
                beyond, along = max(0.0, along - length), min(along, length)
                time = along / MEAN_SHOT_SPEED
                drift = (foes[i, 2] * uy - foes[i, 3] * ux) * min(time, FOE_COAST)
                gap = math.hypot(dx * uy - dy * ux + drift, beyond) - HULL_CONTACT
                lunge = agility / 2 * max(0.0, time - FOE_REACTION) ** 2
                clearance = min(clearance, (gap - lunge) / (0.01 + AIM_ERROR * along + lunge / 4))
                leeway = min(leeway, gap / along)
        score = clearance + (0.5 if abs(aim_y - favoured_y) < half_mouth / 3 else 0.0)
        if score > best_score:
            best_y, best_clearance, best_leeway, best_score = aim_y, clearance, leeway, score
    return best_y, best_clearance, best_leeway
