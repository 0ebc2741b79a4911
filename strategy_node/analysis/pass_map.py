"""Triton's pass map (2021, section 5.2): will a pass to each point arrive (C1 to C5), and lead to a goal (G1 to G3)?

Each kernel's innermost loop runs over the points and has no branch, so that the compiler vectorises it.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from soccer_core.flight import Flight, chip_speed, kick_speed, kicked
from soccer_core.geometry import ZERO, Vec, as_vec
from soccer_core.jit import kernel
from soccer_core.models import BallModel
from soccer_core.orders import Kick
from soccer_core.rules import TOP_KICK_SPEED
from soccer_core.world import Robot
from strategy_node.analysis.shots import FOE_COAST, FOE_REACTION, MEAN_SHOT_SPEED
from strategy_node.analysis.situation import HULL_CONTACT, Array, Situation, rows

TERMS = ("C1", "C2", "C3", "C4", "C5", "G1", "G2", "G3")
RECEPTION_WEIGHTS, RECEPTION_BIAS = np.array([3.0, 11.0, 12.0, 0.7, 14.0]), -0.6
GOAL_WEIGHTS, GOAL_BIAS = np.array([13.0, 3.0, 1.2]), -3.4

# Each term is capped, so that a wide margin in one cannot make up for a fatal value of another.
MOST_LEAD, MOST_LANE_MARGIN, MOST_SHOT_MARGIN = 0.3, 0.3, 0.2  # s
SHORTEST_FLIGHT = 0.5  # s: a receiver needs this long to see the ball coming
EDGE_MARGIN = 0.45  # from lines and defense areas
BLOCKED = -0.3  # s: the time given to an opponent that stands in the way already
ONE_TOUCH_COSINE = math.cos(math.radians(70))
RUN_ON = 0.35  # s: a receiver on the move counts as standing this much further on
SHOT_RAYS = 5
CHIP_LANDING = 0.6  # share of the way; the bounces have died down by the time the ball arrives
CHIP_CLIMB = 0.28  # a chip is above the robots from this far after the kick to this far before it lands
TABLE_STEP, TABLE_SIZE = 0.25, 64


class PassScores(NamedTuple):
    terms: Array  # [term, point]
    receiver: Array  # the index of the first of ours to be there
    wait: Array  # for how long the passer must hold the ball, so that it does not get there first
    reception: Array  # the chance that the pass arrives
    goal: Array  # the chance of a goal from there


def sigmoid(score: Array) -> Array:
    return 0.5 + 0.5 * np.tanh(score / 2)


def pass_kick(distance: float, arrival_speed: float, model: BallModel, chip: bool) -> Kick:
    speed = chip_speed(distance * CHIP_LANDING) if chip else kick_speed(distance, arrival_speed, model)
    return Kick(min(speed, TOP_KICK_SPEED), chip)


def pass_time(distance: float, kick: Kick, model: BallModel) -> float:
    return Flight(kicked(ZERO, Vec(1.0, 0.0), kick, model), model).time_to(distance)


@lru_cache(maxsize=8)
def mean_speeds(arrival_speed: float, model: BallModel, chip: bool) -> Array:
    """Of a pass, by its length."""
    lengths = [TABLE_STEP * (k + 0.5) for k in range(TABLE_SIZE)]
    return np.array([max(0.1, d / pass_time(d, pass_kick(d, arrival_speed, model, chip), model)) for d in lengths])


def score_passes(
    situation: Situation, origin: Vec, receivers: list[Robot], x: Array, y: Array, chip: bool = False
) -> PassScores:
    field, limits = situation.field, situation.limits
    speeds = mean_speeds(situation.settings.pass_arrival_speed, situation.world.ball_model, chip)
    table = np.empty((10, len(x)))
    landing = CHIP_LANDING if chip else 0.0
    foes, area = situation.foe_rows, field.their_area
    reception_terms(
        table, x, y, *as_vec(origin), rows(receivers), foes, speeds, landing, limits.speed, limits.acceleration
    )
    place_terms(table, x, y, *as_vec(origin), field.length / 2, field.width / 2, area.min_x, area.max_y)
    shot_terms(table, x, y, foes, field.length / 2, field.goal_width / 2, limits.speed, limits.acceleration)
    reception = sigmoid(RECEPTION_WEIGHTS @ table[:5] + RECEPTION_BIAS)
    return PassScores(table[:8], table[8], table[9], reception, sigmoid(GOAL_WEIGHTS @ table[5:8] + GOAL_BIAS))


@kernel
def dash(distance: float, speed: float, acceleration: float) -> float:
    """The time to cover a distance from rest, without braking."""
    cruise = max(0.0, distance - speed * speed / (2 * acceleration))
    return math.sqrt(abs(distance - cruise) * (2 / acceleration)) + cruise * (1 / speed)


@kernel
def edge_distance(x: float, y: float, half_length: float, half_width: float, area_x: float, area_y: float) -> float:
    """To the nearest line or defense area; negative beyond it."""
    return min(max(area_x - abs(x), abs(y) - area_y), half_length - abs(x), half_width - abs(y))


@kernel
def reception_terms(
    table: Array,
    x: Array,
    y: Array,
    ball_x: float,
    ball_y: float,
    receivers: Array,
    foes: Array,
    speeds: Array,
    landing: float,
    speed: float,
    acceleration: float,
) -> None:
    """C1 to C3, the receiver and the wait. C1 is the opponent's time less the receiver's, so that more is better."""
    count = len(x)
    length, ux, uy, pace = np.empty(count), np.empty(count), np.empty(count), np.empty(count)
    ours, theirs, lane, receiver = np.full(count, 1e6), np.full(count, 1e6), np.full(count, 1e6), np.zeros(count)
    for k in range(count):
        length[k] = math.sqrt((x[k] - ball_x) ** 2 + (y[k] - ball_y) ** 2) + 1e-9
        ux[k], uy[k] = (x[k] - ball_x) / length[k], (y[k] - ball_y) / length[k]
        pace[k] = 1 / speeds[min(int(length[k] / TABLE_STEP), len(speeds) - 1)]
    for i in range(len(receivers)):
        at_x, at_y = receivers[i, 0] + receivers[i, 2] * RUN_ON, receivers[i, 1] + receivers[i, 3] * RUN_ON
        for k in range(count):
            squared = (x[k] - at_x) ** 2 + (y[k] - at_y) ** 2
            receiver[k] = i if squared < ours[k] else receiver[k]
            ours[k] = min(ours[k], squared)
    for i in range(len(foes)):
        dx, dy = foes[i, 0] + foes[i, 2] * FOE_COAST - ball_x, foes[i, 1] + foes[i, 3] * FOE_COAST - ball_y
        for k in range(count):
            along, across = dx * ux[k] + dy * uy[k], abs(dx * uy[k] - dy * ux[k])
            theirs[k] = min(theirs[k], (along - length[k]) ** 2 + across**2)
            # It cuts the line a little ahead of where it stands, but before the receiver, and not under a chip.
            cut = max(0.05, min(along + 0.3 * across, length[k] - 0.3))
            cut = max(cut, landing * length[k] - CHIP_CLIMB) if along > CHIP_CLIMB else cut
            gap = math.sqrt((along - cut) ** 2 + across**2) - HULL_CONTACT - 0.02 * cut
            time = FOE_REACTION + dash(gap, speed, acceleration) if gap > 0 else BLOCKED
            lane[k] = min(lane[k], time - cut * pace[k])
    for k in range(count):
        # A robot that must also stop takes as long as one with half the acceleration.
        arrival = dash(math.sqrt(ours[k]), speed, acceleration / 2)
        table[0, k] = min(dash(math.sqrt(theirs[k]), speed, acceleration / 2) - arrival, MOST_LEAD)
        table[1, k] = min(lane[k], MOST_LANE_MARGIN)
        table[2, k] = min(length[k] * pace[k] - SHORTEST_FLIGHT, 0.0)
        table[8, k] = receiver[k]
        table[9, k] = max(arrival - length[k] * pace[k], 0.0)


@kernel
def place_terms(
    table: Array,
    x: Array,
    y: Array,
    ball_x: float,
    ball_y: float,
    half_length: float,
    half_width: float,
    area_x: float,
    area_y: float,
) -> None:
    """C4, C5 and G3."""
    too_far, edge, one_touch = table[3], table[4], table[7]
    for k in range(len(x)):
        back_x, back_y, goal_x = ball_x - x[k], ball_y - y[k], half_length - x[k]
        length = math.sqrt(back_x**2 + back_y**2)
        too_far[k] = min(half_length - length, 0.0)
        edge[k] = min(edge_distance(x[k], y[k], half_length, half_width, area_x, area_y) - EDGE_MARGIN, 0.0)
        facing = back_x * goal_x - back_y * y[k] - ONE_TOUCH_COSINE * length * math.sqrt(goal_x**2 + y[k] ** 2)
        one_touch[k] = 1.0 if facing > 0 else 0.0


@kernel
def shot_terms(
    table: Array, x: Array, y: Array, foes: Array, goal_x: float, half_mouth: float, speed: float, acceleration: float
) -> None:
    """G1 and G2, from a fan of shots across the goal's mouth."""
    count = len(x)
    margin, opening = table[5], table[6]
    ux, uy, lane, share = np.empty(count), np.empty(count), np.empty(count), np.empty(count)
    margin[:], opening[:] = -1e6, 0.0
    for ray in range(SHOT_RAYS):
        aim_y = half_mouth * (2 * (ray + 0.5) / SHOT_RAYS - 1)
        for k in range(count):
            inverse = 1 / (math.sqrt((goal_x - x[k]) ** 2 + (aim_y - y[k]) ** 2) + 1e-9)
            ux[k], uy[k], lane[k] = (goal_x - x[k]) * inverse, (aim_y - y[k]) * inverse, MOST_SHOT_MARGIN
            share[k] = 2 * half_mouth / SHOT_RAYS * ux[k] * inverse
        for i in range(len(foes)):
            foe_x, foe_y = foes[i, 0], foes[i, 1]
            for k in range(count):
                dx, dy = foe_x - x[k], foe_y - y[k]
                along, gap = dx * ux[k] + dy * uy[k], abs(dx * uy[k] - dy * ux[k]) - HULL_CONTACT
                time = FOE_REACTION + dash(gap, speed, acceleration) if gap > 0 else BLOCKED
                lane[k] = min(lane[k], time - along * (1 / MEAN_SHOT_SPEED)) if along > 0 else lane[k]
                share[k] = 0.0 if (along > 0) & (gap <= 0) else share[k]
        for k in range(count):
            margin[k] = max(margin[k], lane[k])
            opening[k] += share[k]
