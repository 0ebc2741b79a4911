"""Triton's pass map (2021, section 5.2): will a pass to each point arrive, and will it lead to a goal?

Each answer is a logistic function of a weighted sum of terms. `PassMapSettings` describes the terms C1 to C5 and G1 to
G3. Each kernel's innermost loop runs over the points and has no branch, so that the compiler vectorises it.
The kernels' `foes` begin with `movers` opponents. The rest are broken robots of ours, which only stand in the way.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from soccer_core.ball_polynomial import BallPolynomial
from soccer_core.field import HULL_CONTACT, Field
from soccer_core.flight import Flight, chip_speed, kick_speed, kicked
from soccer_core.geometry import ZERO, Vec, as_vec
from soccer_core.jit import kernel
from soccer_core.models import BallModel
from soccer_core.orders import Kick
from soccer_core.rules import TOP_KICK_SPEED
from soccer_core.world import Robot
from strategy_node.analysis.constants import Constants
from strategy_node.analysis.situation import Array, Situation, rows
from strategy_node.weights.kicks import PassMapSettings

TERMS = ("C1", "C2", "C3", "C4", "C5", "G1", "G2", "G3")
LEAD, LANE, FLIGHT, LENGTH, EDGE, SHOT, ANGLE, ONE_TOUCH = range(len(TERMS))  # their rows
SHOT_RAYS = 5  # shots tried across the goal's mouth
TABLE_STEP, TABLE_SIZE = 0.25, 64  # of the table of mean speeds, by the pass's length in m
MIN_MEAN_SPEED = 0.1  # m/s, given to a pass that never gets there
EPSILON = 1e-9  # m, added to a length that is divided by
MAX_EXPONENT = 700.0  # e to a greater power overflows
NOBODY = 1e6  # the distance or time of a robot that is not there


class PassScores(NamedTuple):
    """What the map says of one kind of pass, for each point."""

    terms: Array  # [term, point]
    receiver: Array  # the index of the first of ours to be there
    wait: Array  # for how long the passer must hold the ball, so that it does not get there first
    reception: Array  # the chance that the pass arrives
    goal: Array  # the chance of a goal from there


class PassMap:
    """Judges passes from `origin` to the points (x, y). `goal` is the chance of a goal from each point."""

    def __init__(self, situation: Situation, origin: Vec, x: Array, y: Array) -> None:
        settings = situation.settings.pass_map
        self._situation, self._origin, self._x, self._y = situation, as_vec(origin), x, y
        self._terms = terms = np.empty((len(TERMS), len(x)))
        _place_terms(terms, x, y, *self._origin, situation.constants)
        _shot_terms(terms, x, y, *self._origin, situation.blocker_rows, len(situation.foes), situation.constants)
        self.goal = sigmoid(goal_sum(terms, settings) + settings.goal_bias)

    def scores(self, receivers: list[Robot], chip: bool = False, passer: Robot | None = None) -> PassScores:
        """Returns the scores of flat passes, or of chips, to whichever of `receivers` is first at each point.

        Team-mates beside the `passer` block lanes too.
        """
        situation, settings = self._situation, self._situation.settings.pass_map
        landing = settings.chip_landing if chip else 0.0
        speeds = mean_speeds(
            situation.settings.pass_arrival_speed, situation.world.ball_model, landing, polynomial(situation)
        )
        terms, ours = self._terms.copy(), rows(receivers)
        theirs = situation.in_the_way_of(passer) if passer else situation.blocker_rows
        receiver, wait = _reception_terms(
            terms,
            self._x,
            self._y,
            *self._origin,
            ours,
            theirs,
            len(situation.foes),
            speeds,
            landing,
            situation.constants,
        )
        reception = sigmoid(reception_sum(terms, settings) + settings.reception_bias)
        return PassScores(terms, receiver, wait, reception, self.goal)


def reception_sum(terms: Array, settings: PassMapSettings) -> Array:
    """Returns the weighted sum of C1 to C5."""
    s = settings
    return np.array((s.lead_weight, s.lane_weight, s.flight_weight, s.length_weight, s.edge_weight)) @ terms[:SHOT]


def goal_sum(terms: Array, settings: PassMapSettings) -> Array:
    """Returns the weighted sum of G1 to G3."""
    return np.array((settings.shot_weight, settings.angle_weight, settings.one_touch_weight)) @ terms[SHOT:]


def sigmoid(log_odds: Array) -> Array:
    """Returns the logistic function 1 / (1 + e^−x)."""
    return 1 / (1 + np.exp(np.minimum(-log_odds, MAX_EXPONENT)))


def pass_kick(distance: float, arrival_speed: float, model: BallModel, landing: float = 0.0) -> Kick:
    """Returns a flat kick that arrives at that speed, or a chip that first lands at the share `landing` of the way."""
    speed = chip_speed(distance * landing) if landing else kick_speed(distance, arrival_speed, model)
    return Kick(min(speed, TOP_KICK_SPEED), landing > 0)


def polynomial(situation: Situation) -> BallPolynomial | None:
    """Returns the ball's polynomial, if the settings choose it for timing passes."""
    return situation.settings.ball_polynomial if situation.settings.ball_time == "polynomial" else None


def pass_time(kick: Kick, distance: float, model: BallModel, fitted: BallPolynomial | None = None) -> float:
    """Returns how long a pass takes: by the `fitted` polynomial where that covers it, and else by the model."""
    if fitted and not kick.chip and (time := fitted.time_to(distance, kick.speed)):
        return time
    return Flight(kicked(ZERO, Vec(1.0, 0.0), kick, model), model).time_to(distance)


@lru_cache(maxsize=8)
def mean_speeds(arrival_speed: float, model: BallModel, landing: float, fitted: BallPolynomial | None = None) -> Array:
    """Returns a table of a pass's mean speed by its length, in steps of TABLE_STEP."""
    lengths = [TABLE_STEP * (k + 0.5) for k in range(TABLE_SIZE)]
    times = [pass_time(pass_kick(each, arrival_speed, model, landing), each, model, fitted) for each in lengths]
    return np.maximum(MIN_MEAN_SPEED, np.divide(lengths, times))


@kernel
def sprint_time(distance: float, speed: float, acceleration: float) -> float:
    """Returns the time to cover a distance from rest, without braking."""
    cruise = max(0.0, distance - speed * speed / (2 * acceleration))
    return math.sqrt(abs(distance - cruise) * (2 / acceleration)) + cruise * (1 / speed)


@kernel
def edge_distance(x: float, y: float, field: Field) -> float:
    """Returns the distance to the nearest line or defense area, which is negative beyond it."""
    to_area = max(field.length / 2 - field.defense_depth - abs(x), abs(y) - field.defense_width / 2)
    return min(to_area, field.length / 2 - abs(x), field.width / 2 - abs(y))


@kernel
def _reception_terms(
    terms: Array,
    x: Array,
    y: Array,
    ball_x: float,
    ball_y: float,
    receivers: Array,
    foes: Array,
    movers: int,
    speeds: Array,
    landing: float,
    constants: Constants,
) -> tuple[Array, Array]:
    """Fills C1 to C3, and returns each point's receiver and the time that the passer must wait for it."""
    limits, settings, foe = constants[0].limits, constants[0].pass_map, constants[0].foe
    # Read once: the compiler does not vectorise a loop that reads a record.
    count, speed, acceleration = len(x), foe.speed, foe.acceleration
    our_speed, our_acceleration = limits.speed, limits.acceleration
    blocked_time, direction_error = settings.blocked_time, settings.direction_error
    min_cut, slant, zone, climb = settings.min_cut, settings.cut_slant, settings.receiver_zone, settings.chip_climb
    max_lead, max_margin, min_flight = settings.max_lead, settings.max_lane_margin, settings.min_flight_time

    length, ux, uy, pace = np.empty(count), np.empty(count), np.empty(count), np.empty(count)  # pace is in s/m
    ours, theirs, lane = np.full(count, NOBODY), np.full(count, NOBODY), np.full(count, NOBODY)
    receiver, wait = np.zeros(count), np.empty(count)
    for k in range(count):
        length[k] = math.sqrt((x[k] - ball_x) ** 2 + (y[k] - ball_y) ** 2) + EPSILON
        ux[k], uy[k] = (x[k] - ball_x) / length[k], (y[k] - ball_y) / length[k]
    for k in range(count):
        pace[k] = 1 / speeds[min(int(length[k] / TABLE_STEP), len(speeds) - 1)]
    for i in range(len(receivers)):
        at_x = receivers[i, 0] + receivers[i, 2] * settings.receiver_coast_time
        at_y = receivers[i, 1] + receivers[i, 3] * settings.receiver_coast_time
        for k in range(count):
            squared = (x[k] - at_x) ** 2 + (y[k] - at_y) ** 2
            receiver[k] = i if squared < ours[k] else receiver[k]
            ours[k] = min(ours[k], squared)
    for i in range(len(foes)):
        now_x, now_y, vx, vy = foes[i, 0] - ball_x, foes[i, 1] - ball_y, foes[i, 2], foes[i, 3]
        # It drives on for a moment, but stops at the ball, and in a lane that it would cross.
        to_ball = max(0.0, math.sqrt(now_x**2 + now_y**2) - HULL_CONTACT) / (math.sqrt(vx**2 + vy**2) + EPSILON)
        coast = min(foe.coast_time, to_ball)
        dx, dy = now_x + vx * coast, now_y + vy * coast
        # A broken robot of ours is put out of the race for the ball, by a huge time and distance.
        reaction_time, handicap = (foe.reaction_time, 0.0) if i < movers else (NOBODY, NOBODY)
        for k in range(count):
            along, side = dx * ux[k] + dy * uy[k], dx * uy[k] - dy * ux[k]
            across = abs(side) if side * (now_x * uy[k] - now_y * ux[k]) > 0 else 0.0
            theirs[k] = min(theirs[k], (along - length[k]) ** 2 + across**2 + handicap)
            # It cuts the lane a little ahead of where it stands, but before the receiver, and not under a chip.
            cut = max(min_cut, min(along + slant * across, length[k] - zone))
            cut = max(cut, landing * length[k] - climb) if along > climb else cut
            gap = math.sqrt((along - cut) ** 2 + across**2) - HULL_CONTACT - direction_error * cut
            time = reaction_time + sprint_time(gap, speed, acceleration) if gap > 0 else blocked_time
            lane[k] = min(lane[k], time - cut * pace[k])
    lead, margin, flight = terms[LEAD], terms[LANE], terms[FLIGHT]
    for k in range(count):
        # A robot that must also stop takes as long as one with half the acceleration.
        arrival = sprint_time(math.sqrt(ours[k]), our_speed, our_acceleration / 2)
        lead[k] = min(sprint_time(math.sqrt(theirs[k]), speed, acceleration / 2) - arrival, max_lead)
        wait[k] = max(arrival - length[k] * pace[k], 0.0)
    for k in range(count):
        margin[k], flight[k] = min(lane[k], max_margin), min(length[k] * pace[k] - min_flight, 0.0)
    return receiver, wait


@kernel
def _place_terms(terms: Array, x: Array, y: Array, ball_x: float, ball_y: float, constants: Constants) -> None:
    """Fills C4, C5 and G3, which depend on no robot."""
    field, settings = constants[0].field, constants[0].pass_map
    too_far, edge, one_touch = terms[LENGTH], terms[EDGE], terms[ONE_TOUCH]
    half_length, cosine = field.length / 2, math.cos(settings.one_touch_angle)
    for k in range(len(x)):
        back_x, back_y, goal_x = ball_x - x[k], ball_y - y[k], half_length - x[k]
        length = math.sqrt(back_x**2 + back_y**2)
        too_far[k] = min(half_length - length, 0.0)
        facing = back_x * goal_x - back_y * y[k] - cosine * length * math.sqrt(goal_x**2 + y[k] ** 2)
        one_touch[k] = 1.0 if facing > 0 else 0.0
    for k in range(len(x)):
        edge[k] = min(edge_distance(x[k], y[k], field) - settings.edge_margin, 0.0)


@kernel
def _shot_terms(
    terms: Array, x: Array, y: Array, ball_x: float, ball_y: float, foes: Array, movers: int, constants: Constants
) -> None:
    """Fills G1 and G2, from a fan of shots across the goal's mouth. G3 must be filled already."""
    field, settings, foe = constants[0].field, constants[0].pass_map, constants[0].foe
    count, speed, acceleration = len(x), foe.speed, foe.acceleration
    goal_x, half_mouth = field.length / 2, field.goal_width / 2
    pace = 1 / (constants[0].shot.mean_speed * TOP_KICK_SPEED)
    blocked_time, max_margin = settings.blocked_time, settings.max_shot_margin
    margin, opening = terms[SHOT], terms[ANGLE]
    ux, uy, lane, angle = np.empty(count), np.empty(count), np.empty(count), np.empty(count)
    margin[:], opening[:] = -NOBODY, 0.0
    all_dx, all_dy = _closed_in(terms[ONE_TOUCH], x, y, ball_x, ball_y, foes, movers, constants)
    for ray in range(SHOT_RAYS):
        aim_y = half_mouth * (2 * (ray + 0.5) / SHOT_RAYS - 1)
        for k in range(count):
            inverse = 1 / (math.sqrt((goal_x - x[k]) ** 2 + (aim_y - y[k]) ** 2) + EPSILON)
            ux[k], uy[k], lane[k] = (goal_x - x[k]) * inverse, (aim_y - y[k]) * inverse, max_margin
            angle[k] = 2 * half_mouth / SHOT_RAYS * ux[k] * inverse  # of the slice of the goal that this ray stands for
        for i in range(len(foes)):
            dx, dy, reaction_time = all_dx[i], all_dy[i], foe.reaction_time if i < movers else NOBODY
            for k in range(count):
                along, gap = dx[k] * ux[k] + dy[k] * uy[k], abs(dx[k] * uy[k] - dy[k] * ux[k]) - HULL_CONTACT
                time = reaction_time + sprint_time(gap, speed, acceleration) if gap > 0 else blocked_time
                lane[k] = min(lane[k], time - along * pace) if along > 0 else lane[k]
                angle[k] = 0.0 if (along > 0) & (gap <= 0) else angle[k]
        for k in range(count):
            margin[k] = max(margin[k], lane[k])
            opening[k] += angle[k]


@kernel
def _closed_in(
    one_touch: Array, x: Array, y: Array, ball_x: float, ball_y: float, foes: Array, movers: int, constants: Constants
) -> tuple[Array, Array]:
    """Returns each opponent's offset from each point, as [opponent, point], by the time of a shot from there.

    Until then it moves toward the line from the point to the middle of the goal: during the pass, and for longer if
    the receiver must stop the ball.
    """
    settings, goal_x, count = constants[0].pass_map, constants[0].field.length / 2, len(x)
    pace, turning_time, closing = 1 / settings.mean_pass_speed, settings.turning_time, settings.closing
    ux, uy, reach = np.empty(count), np.empty(count), np.empty(count)
    for k in range(count):
        inverse = 1 / (math.sqrt((goal_x - x[k]) ** 2 + y[k] ** 2) + EPSILON)
        ux[k], uy[k] = (goal_x - x[k]) * inverse, -y[k] * inverse
        time = math.sqrt((x[k] - ball_x) ** 2 + (y[k] - ball_y) ** 2) * pace + turning_time * (1 - one_touch[k])
        reach[k] = closing * time**2 / 2
    all_dx, all_dy = np.empty((len(foes), count)), np.empty((len(foes), count))
    for i in range(len(foes)):
        dx, dy, foe_x, foe_y, moves = all_dx[i], all_dy[i], foes[i, 0], foes[i, 1], 1.0 if i < movers else 0.0
        for k in range(count):
            aside = (foe_x - x[k]) * uy[k] - (foe_y - y[k]) * ux[k]
            step = min(max(aside, -reach[k]), reach[k]) * moves
            dx[k], dy[k] = foe_x - x[k] - step * uy[k], foe_y - y[k] + step * ux[k]
    return all_dx, all_dy
