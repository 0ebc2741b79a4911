"""Each skill, in a scene on the realistic field."""

import math

import pytest

from rigs.strategy import trials
from rigs.strategy.arena import BuiltInArena
from rigs.strategy.trials import only
from simulator_node.autoref.events import Kind
from soccer_core.drawing import Canvas
from soccer_core.field import DIVISION_B
from soccer_core.game import GameState, Phase
from soccer_core.geometry import Vec, distance_to_segment
from soccer_core.league import Call, Color
from soccer_core.orders import Intent, Kick
from soccer_core.world import Ball, BallState, Robot, World
from soccer_match.checks import ball_near, goal, happens, has_ball, never, no_foul, no_goal, touches_ball
from soccer_match.scene import Scene, chipped, kicked, rolling
from strategy_node.analysis.action import Aim
from strategy_node.analysis.pass_map import pass_kick
from strategy_node.analysis.view import TeamState, View
from strategy_node.settings import StrategySettings
from strategy_node.skills.dribble import dodge, dribble, holds_ball, pivot, shield
from strategy_node.skills.get_ball import get_ball
from strategy_node.skills.kick import kick_to


def with_ball(skill):
    return lambda view, robot: skill(view, robot) if holds_ball(view, robot) else get_ball(view, robot)


@pytest.mark.parametrize(
    "trial", [trials.intercept, trials.open_goal, trials.passing, trials.one_touch, trials.dynamic_kick, trials.save]
)
def test_a_skill_works_in_most_trials(trial):
    assert sum(trial(BuiltInArena(), seed) is not None for seed in range(5)) >= 4


@pytest.mark.parametrize("seed", [23, 52])
def test_a_ball_by_the_corner_is_dribbled_to_a_better_angle(seed):
    assert trials.open_goal(BuiltInArena(), seed)


def test_a_dynamic_kick_scores_sooner_than_stopping_the_ball():
    assert trials.dynamic_kick(BuiltInArena(), 1) < trials.dynamic_kick(BuiltInArena(), 1, stop_first=True)


def test_circle_and_pass_beats_the_papers_time():
    time, error = trials.circle(BuiltInArena("ideal"), 0, degrees=130)
    assert time < 1.12
    assert error < 0.02


def test_a_one_touch_shot_at_a_fast_slanting_ball_stays_legal():
    ball = rolling((3.2, 1.6), toward=(2.08, 0.0), speed=4.5)
    scene = Scene(ball=ball, blue={1: (2.0, 0.0)}, parameters={"simulator": {"chassis.cushion": 0.15}})
    scene.play(seconds=1.2, always=[no_foul], eventually=[goal])
    assert 5.0 < max(touch.kick_speed for touch in scene.truth.touches) < 6.0


@pytest.mark.parametrize(("duel_time", "is_won"), [(0.4, True), (60.0, False)])
def test_it_takes_two_to_win_the_ball_off_an_opponent_that_turns_away(duel_time, is_won):
    def turn_away(view, robot):
        return pivot(view, robot, (robot.position - view.nearest_foe(robot.position).position).angle)

    blue = {0: (-4.3, 0.0), 1: (-1.0, 0.0), 2: (-3.3, 0.1), 3: (-3.3, -0.1), 4: (1.5, 1.5)}
    scene = Scene(
        ball=(0.1, 0.0),
        blue=blue,
        yellow={1: (0.0, 0.0, 0.0)},
        opponent=only(with_ball(turn_away)),
        parameters={"strategy": {"steal.duel_time": duel_time}},
    )
    assert any(robot.has_ball for _ in scene.frames(4) for robot in scene.truth.team(Color.BLUE).values()) == is_won


def test_a_long_one_touch_shot_allows_for_the_balls_curve():
    touch = only(lambda view, robot: kick_to(view, robot, Aim(Vec(4.5, 0.0), Kick(6.1))))
    ball = rolling((1.6, 1.9), toward=(0.56, 0.0), speed=3.2)
    scene = Scene(ball=ball, blue={1: (0.5, 0.0, 0.8)}, playbook=touch, preset="ideal")
    crossing = next(truth.ball.position for truth in scene.frames(3) if truth.ball.position.x > 4.45)
    assert abs(crossing.y) < 0.15


def test_a_robot_catches_up_with_a_ball_that_rolls_away_from_its_dribbler():
    world = World(0.0, DIVISION_B, Ball(Vec(0.11, 0.0), Vec(0.5, 0.0), BallState.HELD), (Robot(1, Vec(0.0, 0.0)),))
    view = View(world, GameState(Phase.RUNNING), StrategySettings(), Canvas(), TeamState())
    assert kick_to(view, view.friends[0], Aim(Vec(3.0, 0.0), Kick(4.0))).velocity.x > 0.8


def test_keeper_saves_a_shot_at_the_far_post():
    scene = Scene(ball=rolling((-2.0, 1.0), toward=(-4.5, -0.4), speed=6.0), blue={0: (-4.3, 0.0)})
    scene.play(seconds=2, always=[no_goal, no_foul], eventually=[touches_ball(0)])


def test_keeper_saves_a_chip_that_bounces_in():
    scene = Scene(ball=chipped((-1.2, 0.8), toward=(-4.5, -0.3), speed=4.3), blue={0: (-4.0, 0.3)})
    scene.play(seconds=3, always=[no_goal], eventually=[touches_ball(0)])


def test_keeper_clears_the_ball_before_the_holding_limit():
    scene = Scene(ball=(-5.6, 0.9), blue={0: (-5.8, 0.0), 1: (0.0, 2.0)}, yellow={1: (-3.9, 0.9)}, division="A")
    scene.play(seconds=4.8, always=[no_goal, no_foul], until=lambda scene: scene.ball.position.x > -4.0)


def test_a_chip_pass_clears_an_opponent():
    def chip(view, robot):
        return kick_to(view, robot, Aim(Vec(1.0, 0.0), pass_kick(3.0, 2.6, view.world.ball_model, landing=0.6)))

    def take(view, robot):
        return get_ball(view, robot) if view.ball.position.x > -1.0 else Intent(robot.id)

    blue = {1: (-2.4, 0.0), 2: (1.0, 0.0, math.pi)}
    scene = Scene(ball=(-2.0, 0.0), blue=blue, yellow={1: (-1.1, 0.0)}, playbook=only(chip, take))
    scene.play(seconds=4, always=[never(touches_ball(1, Color.YELLOW))], until=has_ball(2))


def test_a_dribbled_ball_goes_sideways_with_the_robot():
    plays = only(with_ball(lambda view, robot: dribble(view, robot, Vec(0.0, 0.7), 0.0)))
    Scene(blue={1: (-0.3, 0.0)}, playbook=plays).play(seconds=3, always=[no_foul], until=ball_near((0.0, 0.7), 0.05))


@pytest.mark.parametrize("skill", [shield, lambda view, robot: dodge(view, robot, 0.0)])
def test_the_ball_is_kept_away_from_an_opponent(skill):
    scene = Scene(blue={1: (-0.2, 0.0)}, yellow={1: (0.22, 0.1)}, playbook=only(with_ball(skill)))
    scene.play(seconds=2, always=[no_foul], until=lambda scene: scene.ball.position.distance(Vec(0.22, 0.1)) > 0.4)
    assert scene.robot(1).has_ball


def test_the_ball_is_stolen_from_a_standing_opponent():
    scene = Scene(blue={1: (-1.0, 1.0)}, yellow={1: (0.097, 0.0)})
    scene.play(seconds=5, always=[no_foul], eventually=[has_ball(1), lambda scene: scene.ball.position.length > 0.3])


def test_a_marker_cuts_out_the_pass():
    blue = {0: (-4.3, 0.0), 1: (0.5, -2.0), 2: (-3.3, -0.2), 3: (-3.3, -0.5), 4: (-2.0, 1.0)}
    scene = Scene(ball=(-1.0, -2.0), blue=blue, yellow={1: (-0.8, -2.2), 2: (-2.5, 1.5)}, call=Call.DIRECT_FREE_YELLOW)
    scene.play(seconds=2.5, always=[no_foul])
    scene.simulator.place_ball(*kicked((-1.0, -2.0), toward=(-2.5, 1.5), speed=4.5))
    scene.play(seconds=1.5, always=[never(touches_ball(2, Color.YELLOW))], until=lambda scene: scene.touched)


def test_the_wall_and_a_blocker_stand_in_the_way_of_a_free_kick():
    blue = {0: (-4.3, 0.0), 1: (0.0, -2.0), 2: (-2.0, -1.0), 3: (1.0, 1.0)}
    scene = Scene(ball=(-1.5, 1.5), blue=blue, yellow={1: (-1.3, 1.6)}, call=Call.STOP)
    scene.play(seconds=4, always=[no_foul])
    assert all(distance_to_segment(scene.robot(id).position, Vec(-1.5, 1.5), Vec(-4.5, 0.0)) < 0.3 for id in (1, 2, 3))


@pytest.mark.parametrize("ball", [(1.0, 3.275), (4.775, -1.5), (-4.6, 0.1)], ids=["side wall", "end wall", "goal"])
def test_one_robot_places_the_ball(ball):
    scene = Scene(ball, blue={1: (ball[0] / 2, 0.0)}, call=Call.BALL_PLACEMENT_BLUE, placement=(ball[0] / 2, 1.0))
    scene.play(seconds=15, until=happens(Kind.PLACEMENT_DONE))


@pytest.mark.parametrize("side", [(-0.115, 0.0), (-0.08, -0.085), (0.0, 0.115), (0.115, 0.0)])
def test_the_ball_is_placed_from_under_an_opponent(side):
    scene = Scene((0.0, 0.0), {1: (-1.0, 1.0)}, {1: side}, call=Call.BALL_PLACEMENT_BLUE, placement=(1.5, 0.0))
    scene.play(seconds=15, until=happens(Kind.PLACEMENT_DONE))


def test_the_ball_is_carried_round_a_row_of_opponents():
    row = {id: (0.5, 0.27 * (id - 2)) for id in range(5)}
    scene = Scene((0.0, 0.0), {1: (-0.4, 0.0)}, row, call=Call.BALL_PLACEMENT_BLUE, placement=(1.8, 0.0))
    scene.play(seconds=25, until=happens(Kind.PLACEMENT_DONE))


def test_a_long_placement_is_done_by_a_pass():
    blue = {1: (-3.0, -1.0), 2: (2.0, 1.0)}
    scene = Scene((-2.5, -2.0), blue, call=Call.BALL_PLACEMENT_BLUE, placement=(3.0, 2.0))
    scene.play(seconds=10, eventually=[touches_ball(1), touches_ball(2)], until=happens(Kind.PLACEMENT_DONE))


def test_a_ball_lost_from_view_is_searched_for():
    scene = Scene(ball=(1.0, 1.0), blue={1: (-2.0, 0.0)}, call=Call.HALT)
    vision = scene.simulator.settings.vision
    scene.simulator.settings.vision = type(vision)(missed_balls=1.0, dribbler_ghosts=0.0, field_ghosts=0.0)
    scene.play(seconds=3)
    scene.simulator.place_ball(Vec(1.2, 1.1))
    scene.give(Call.FORCE_START)
    scene.play(seconds=9, eventually=[lambda scene: scene.intents[1].role == "search"], until=touches_ball(1))


def test_the_geometric_interception_also_wins_the_ball():
    ball, parameters = rolling((-2.0, 0.0), toward=(3.0, 0.5), speed=1.5), {"strategy": {"interception": "geometric"}}
    Scene(ball, blue={1: (0.0, 1.5)}, parameters=parameters).play(seconds=7, until=goal)


@pytest.mark.parametrize("aside", [-0.03, 0.03])
def test_a_ball_at_the_side_of_the_dribbler_is_aimed_from_where_it_lies(aside):
    robot, ball = Robot(1, Vec(0.0, 0.0), has_ball=True), Ball(Vec(0.0965, aside), state=BallState.HELD)
    view = View(
        World(0.0, DIVISION_B, ball, (robot,)), GameState(Phase.RUNNING), StrategySettings(), Canvas(), TeamState()
    )
    assert kick_to(view, robot, Aim(Vec(1.0, aside), Kick(6.0))).heading == pytest.approx(0.0, abs=1e-6)
