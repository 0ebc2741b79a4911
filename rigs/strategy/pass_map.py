"""The pass map from its kernels, and the same sums in plain NumPy to check and time them against."""

from random import Random

import numpy as np

from soccer_core.drawing import Canvas
from soccer_core.field import DIVISION_A
from soccer_core.game import GameState, Phase
from soccer_core.geometry import Vec
from soccer_core.world import Ball, Robot, World
from strategy_node.analysis import pass_map
from strategy_node.analysis.grid import grid
from strategy_node.analysis.shots import FOE_COAST, FOE_REACTION, MEAN_SHOT_SPEED
from strategy_node.analysis.situation import HULL_CONTACT, Array, Situation, rows
from strategy_node.memory import Memory
from strategy_node.settings import StrategySettings


def crowded(seed: int) -> Situation:
    random = Random(seed)

    def vec(x: float, y: float) -> Vec:
        return Vec(random.uniform(-x, x), random.uniform(-y, y))

    friends, foes = (tuple(Robot(id, vec(5.5, 4.0), velocity=vec(1.0, 1.0)) for id in range(11)) for _ in range(2))
    world = World(0.0, DIVISION_A, Ball(vec(4.0, 3.0)), friends, foes)
    return Situation(world, GameState(Phase.RUNNING), StrategySettings(), Memory(), Canvas())


def compiled(situation: Situation, chip: bool = False) -> Array:
    cells = grid(situation.field)
    return pass_map.score_passes(situation, situation.ball.position, situation.players, cells.x, cells.y, chip).terms


def plain(situation: Situation, chip: bool = False) -> Array:
    """C1 to C5 and G1 to G3, by broadcasting over opponents and points."""
    field, (_, x, y), ball = situation.field, grid(situation.field), situation.ball.position
    speed, acceleration = situation.limits.speed, situation.limits.acceleration

    def dash(distance: Array, acceleration: float) -> Array:
        cruise = np.maximum(0.0, distance - speed**2 / (2 * acceleration))
        return np.asarray(np.sqrt(np.abs(distance - cruise) * (2 / acceleration)) + cruise / speed)

    def blocking_time(gap: Array) -> Array:
        return np.where(gap > 0, FOE_REACTION + dash(gap, acceleration), pass_map.BLOCKED)

    length = np.sqrt((x - ball.x) ** 2 + (y - ball.y) ** 2) + 1e-9
    ux, uy = (x - ball.x) / length, (y - ball.y) / length
    speeds = pass_map.mean_speeds(situation.settings.pass_arrival_speed, situation.world.ball_model, chip)
    pace = 1 / speeds[np.minimum((length / pass_map.TABLE_STEP).astype(int), len(speeds) - 1)]
    ours, foes = rows(situation.players)[:, :, None], situation.foe_rows[:, :, None]
    nearest = (
        (x - ours[:, 0] - ours[:, 2] * pass_map.RUN_ON) ** 2 + (y - ours[:, 1] - ours[:, 3] * pass_map.RUN_ON) ** 2
    ).min(0)
    dx, dy = foes[:, 0] + foes[:, 2] * FOE_COAST - ball.x, foes[:, 1] + foes[:, 3] * FOE_COAST - ball.y
    along, across = dx * ux + dy * uy, np.abs(dx * uy - dy * ux)
    theirs = ((along - length) ** 2 + across**2).min(0)
    cut = np.maximum(0.05, np.minimum(along + 0.3 * across, length - 0.3))
    landing = pass_map.CHIP_LANDING * chip * length - pass_map.CHIP_CLIMB
    cut = np.where(along > pass_map.CHIP_CLIMB, np.maximum(cut, landing), cut)
    lane = (blocking_time(np.sqrt((along - cut) ** 2 + across**2) - HULL_CONTACT - 0.02 * cut) - cut * pace).min(0)

    goal_x, half_mouth, area = field.length / 2, field.goal_width / 2, field.their_area
    to_lines = np.minimum(goal_x - np.abs(x), field.width / 2 - np.abs(y))
    edge = np.minimum(np.maximum(area.min_x - np.abs(x), np.abs(y) - area.max_y), to_lines)
    facing = (ball.x - x) * (goal_x - x) - (ball.y - y) * y
    margin, opening = np.full(len(x), -np.inf), np.zeros(len(x))
    dx, dy = foes[:, 0] - x, foes[:, 1] - y
    for aim_y in half_mouth * (2 * (np.arange(pass_map.SHOT_RAYS) + 0.5) / pass_map.SHOT_RAYS - 1):
        inverse = 1 / (np.sqrt((goal_x - x) ** 2 + (aim_y - y) ** 2) + 1e-9)
        ux, uy = (goal_x - x) * inverse, (aim_y - y) * inverse
        along, gap = dx * ux + dy * uy, np.abs(dx * uy - dy * ux) - HULL_CONTACT
        times = np.where(along > 0, blocking_time(gap) - along / MEAN_SHOT_SPEED, np.inf)
        margin = np.maximum(margin, np.minimum(times.min(0), pass_map.MOST_SHOT_MARGIN))
        opening += 2 * half_mouth / pass_map.SHOT_RAYS * ux * inverse * ~((along > 0) & (gap <= 0)).any(0)
    lead = dash(np.sqrt(theirs), acceleration / 2) - dash(np.sqrt(nearest), acceleration / 2)
    return np.array([
        np.minimum(lead, pass_map.MOST_LEAD),
        np.minimum(lane, pass_map.MOST_LANE_MARGIN),
        np.minimum(length * pace - pass_map.SHORTEST_FLIGHT, 0.0),
        np.minimum(goal_x - length, 0.0),
        np.minimum(edge - pass_map.EDGE_MARGIN, 0.0),
        margin,
        opening,
        facing > pass_map.ONE_TOUCH_COSINE * length * np.sqrt((goal_x - x) ** 2 + y**2),
    ])  # fmt: skip
