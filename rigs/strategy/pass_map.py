"""The pass map from its kernels, and the same sums in plain NumPy to check and time them against."""

from random import Random

import numpy as np

from soccer_core.drawing import Canvas
from soccer_core.field import DIVISION_A, HULL_CONTACT
from soccer_core.game import GameState, Phase
from soccer_core.geometry import Vec
from soccer_core.rules import TOP_KICK_SPEED
from soccer_core.world import Ball, Robot, World
from strategy_node.analysis import pass_map
from strategy_node.analysis.grid import grid
from strategy_node.analysis.situation import Array, Situation, rows
from strategy_node.settings import StrategySettings


def crowded(seed: int) -> Situation:
    """Returns eleven against eleven at random places."""
    random = Random(seed)

    def vec(x: float, y: float) -> Vec:
        return Vec(random.uniform(-x, x), random.uniform(-y, y))

    friends, foes = (tuple(Robot(id, vec(5.5, 4.0), velocity=vec(1.0, 1.0)) for id in range(11)) for _ in range(2))
    world = World(0.0, DIVISION_A, Ball(vec(4.0, 3.0)), friends, foes)
    return Situation(world, GameState(Phase.RUNNING), StrategySettings(), Canvas())


def compiled(situation: Situation, chip: bool = False) -> Array:
    """Returns C1 to C5 and G1 to G3 from the kernels."""
    cells = grid(situation.field)
    return pass_map.PassMap(situation, situation.ball.position, cells.x, cells.y).scores(situation.players, chip).terms


def plain(situation: Situation, chip: bool = False) -> Array:
    """Returns C1 to C5 and G1 to G3, by broadcasting over opponents and points."""
    field, (_, x, y), ball = situation.field, grid(situation.field), situation.ball.position
    s, foe, limits = situation.settings.pass_map, situation.settings.foe, situation.limits

    def sprint_time(distance: Array, speed: float, acceleration: float) -> Array:
        cruise = np.maximum(0.0, distance - speed**2 / (2 * acceleration))
        return np.asarray(np.sqrt(np.abs(distance - cruise) * (2 / acceleration)) + cruise / speed)

    def blocking_time(gap: Array) -> Array:
        return np.where(gap > 0, foe.reaction_time + sprint_time(gap, foe.speed, foe.acceleration), s.blocked_time)

    length = np.sqrt((x - ball.x) ** 2 + (y - ball.y) ** 2) + 1e-9
    ux, uy = (x - ball.x) / length, (y - ball.y) / length
    speeds = pass_map.mean_speeds(
        situation.settings.pass_arrival_speed, situation.world.ball_model, s.chip_landing * chip
    )
    pace = 1 / speeds[np.minimum((length / pass_map.TABLE_STEP).astype(int), len(speeds) - 1)]
    ours, foes = rows(situation.players)[:, :, None], situation.blocker_rows[:, :, None]
    nearest = (
        (x - ours[:, 0] - ours[:, 2] * s.receiver_coast_time) ** 2
        + (y - ours[:, 1] - ours[:, 3] * s.receiver_coast_time) ** 2
    ).min(0)
    now_x, now_y = foes[:, 0] - ball.x, foes[:, 1] - ball.y
    to_ball = np.maximum(0.0, np.hypot(now_x, now_y) - HULL_CONTACT) / (np.hypot(foes[:, 2], foes[:, 3]) + 1e-9)
    coast = np.minimum(foe.coast_time, to_ball)
    dx, dy = now_x + foes[:, 2] * coast, now_y + foes[:, 3] * coast
    along, side = dx * ux + dy * uy, dx * uy - dy * ux
    across = np.abs(side) * (side * (now_x * uy - now_y * ux) > 0)
    theirs = ((along - length) ** 2 + across**2).min(0)
    cut = np.maximum(s.min_cut, np.minimum(along + s.cut_slant * across, length - s.receiver_zone))
    landing = s.chip_landing * chip * length - s.chip_climb
    cut = np.where(along > s.chip_climb, np.maximum(cut, landing), cut)
    gap = np.sqrt((along - cut) ** 2 + across**2) - HULL_CONTACT - s.direction_error * cut
    lane = (blocking_time(gap) - cut * pace).min(0)

    goal_x, half_mouth, area = field.length / 2, field.goal_width / 2, field.their_area
    to_lines = np.minimum(goal_x - np.abs(x), field.width / 2 - np.abs(y))
    edge = np.minimum(np.maximum(area.min_x - np.abs(x), np.abs(y) - area.max_y), to_lines)
    facing = (ball.x - x) * (goal_x - x) - (ball.y - y) * y
    to_goal = np.sqrt((goal_x - x) ** 2 + y**2)
    one_touch = facing > np.cos(s.one_touch_angle) * length * to_goal
    reach = s.closing * (length / s.mean_pass_speed + s.turning_time * ~one_touch) ** 2 / 2
    dx, dy, ux, uy = foes[:, 0] - x, foes[:, 1] - y, (goal_x - x) / to_goal, -y / to_goal
    step = np.clip(dx * uy - dy * ux, -reach, reach)
    dx, dy = dx - step * uy, dy + step * ux
    margin, opening = np.full(len(x), -np.inf), np.zeros(len(x))
    for aim_y in half_mouth * (2 * (np.arange(pass_map.SHOT_RAYS) + 0.5) / pass_map.SHOT_RAYS - 1):
        inverse = 1 / (np.sqrt((goal_x - x) ** 2 + (aim_y - y) ** 2) + 1e-9)
        ux, uy = (goal_x - x) * inverse, (aim_y - y) * inverse
        along, gap = dx * ux + dy * uy, np.abs(dx * uy - dy * ux) - HULL_CONTACT
        times = np.where(
            along > 0, blocking_time(gap) - along / (situation.settings.shot.mean_speed * TOP_KICK_SPEED), np.inf
        )
        margin = np.maximum(margin, np.minimum(times.min(0), s.max_shot_margin))
        opening += 2 * half_mouth / pass_map.SHOT_RAYS * ux * inverse * ~((along > 0) & (gap <= 0)).any(0)
    lead = sprint_time(np.sqrt(theirs), foe.speed, foe.acceleration / 2)
    lead -= sprint_time(np.sqrt(nearest), limits.speed, limits.acceleration / 2)
    return np.array([
        np.minimum(lead, s.max_lead),
        np.minimum(lane, s.max_lane_margin),
        np.minimum(length * pace - s.min_flight_time, 0.0),
        np.minimum(goal_x - length, 0.0),
        np.minimum(edge - s.edge_margin, 0.0),
        margin,
        opening,
        one_touch,
    ])  # fmt: skip
