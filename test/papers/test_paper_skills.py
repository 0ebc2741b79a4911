"""ZJUNlict's marking, and RoboDragons' dynamic kick and circle and pass."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rigs.papers import scenes
from rigs.strategy import trials
from rigs.strategy.arena import BuiltInArena
from soccer_core.drawing import Canvas
from soccer_core.field import DIVISION_B
from soccer_core.game import GameState, Phase
from soccer_core.geometry import Vec
from soccer_core.world import Ball, Robot, World
from strategy_node.analysis.view import TeamState, View
from strategy_node.settings import StrategySettings
from strategy_node.skills.defend import marking_place
from strategy_node.skills.dynamic_kick import profile_distance, run_with_ball


def view_of(ball, friends=(), foes=(), **settings):
    world = World(0.0, DIVISION_B, ball, friends, foes)
    return View(world, GameState(Phase.RUNNING), StrategySettings(**settings), Canvas(), TeamState())


def test_after_a_long_pass_the_marker_in_the_circle_is_further_off_and_still_first():
    foe, ball = Robot(1, Vec(-2.0, 2.0)), Ball(Vec(4.0, 2.0))
    view = view_of(ball, foes=(foe,), marking="circle")
    place = marking_place(view, foe)
    center = view.field.our_goal.toward(place, 1.0)
    center = view.field.our_goal + (center - view.field.our_goal) * (2.0 / center.y)  # on the line of the pass
    assert center.x - foe.position.x > view.settings.defense.max_mark_distance
    assert place.distance(center) == pytest.approx(0.8 * foe.position.distance(center))


def test_a_marker_in_the_circle_wins_passes():
    assert any(scenes.marked_pass(seed, "circle").won for seed in range(3))


@given(st.floats(-2, 2), st.floats(0, 2), st.floats(0.01, 3))
def test_the_profiles_distance_is_the_area_under_it(first, final, time):
    times = np.linspace(0.0, time, 2001)
    speeds = np.minimum(np.minimum(first + 2.5 * times, 2.0), final + 2.5 * (time - times))
    area = (speeds[1:] + speeds[:-1]).mean() / 2 * time if abs(final - first) <= 2.5 * time else -math.inf
    assert profile_distance(first, final, time, 2.0, 2.5) == pytest.approx(area, abs=1e-4)


def test_the_two_profiles_each_take_their_share_of_the_acceleration():
    robot = Robot(1, Vec(-2.0, -1.0), heading=1.0)
    view = view_of(Ball(Vec(0.0, 0.0), Vec(1.0, 0.0)), (robot,), dynamic_kick="profiles")
    intent, gain = run_with_ball(view, robot, 0.0, True), view.settings.profiles.lookahead * 3.5 / math.sqrt(2)
    assert intent.target is None and intent.velocity == pytest.approx((gain, gain)) and intent.spin < 0


@pytest.mark.parametrize("seed", range(2))
def test_a_dynamic_kick_by_the_profiles_scores(seed):
    assert trials.dynamic_kick(BuiltInArena(parameters={"strategy": {"dynamic_kick": "profiles"}}), seed)


@pytest.mark.parametrize("degrees", [130, 160])
def test_the_steps_pass_as_straight_as_in_the_paper(degrees):
    arena = BuiltInArena("ideal", {"strategy": {"circle_and_pass": "steps"}})
    _, error = trials.circle(arena, 0, degrees)
    assert error < 0.02
    assert "circle_by_steps" in arena.scene.team.strategy.explain().robots[0].skill


def test_a_free_kick_by_the_steps_is_taken_from_afar_with_one_touch():
    assert scenes.free_kick(0, "steps")
