"""The models of how long a drive and a pass take, and that play goes by the chosen one."""

import math
from dataclasses import asdict, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from soccer_cli.calibrate.ball import travelled
from soccer_cli.main import dispatch
from soccer_core.ball_polynomial import BallPolynomial
from soccer_core.drawing import Canvas
from soccer_core.field import DIVISION_B
from soccer_core.four_stages import FourStages
from soccer_core.game import GameState, Phase
from soccer_core.geometry import ZERO, Vec
from soccer_core.models import BallModel, Limits
from soccer_core.motion import arrival_time
from soccer_core.orders import Kick
from soccer_core.parameter_files import configured
from soccer_core.settings import BadInput
from soccer_core.world import Ball, Robot, World
from soccer_ros import graph
from strategy_node.analysis.arrival import drive_times
from strategy_node.analysis.pass_map import pass_time
from strategy_node.analysis.passes import PassFinder
from strategy_node.analysis.view import TeamState, View
from strategy_node.settings import StrategySettings
from strategy_node.weights.methods import FourStageSettings, RouteSettings

LIMITS = Limits()
points = st.builds(Vec, st.floats(-4.8, 4.8), st.floats(-3.3, 3.3))


def view_of(ball, friends, foes=(), **settings):
    world = World(0.0, DIVISION_B, Ball(ball), tuple(friends), tuple(Robot(*each) for each in enumerate(foes, 1)))
    return View(world, GameState(Phase.RUNNING), StrategySettings(**settings), Canvas(), TeamState())


def time_of(robot, target, ball, foes=(), **settings):
    return drive_times(view_of(ball, [robot], foes, **settings), [robot], [target]).item()


def from_rest(length):
    return arrival_time(0.0, 0.0, 0.0, 0.0, length, 0.0, LIMITS.speed, LIMITS.acceleration)


def test_the_route_passes_beside_a_robot():
    options = {"robot_time": "route", "route": RouteSettings(clearance=0.32)}
    time = time_of(Robot(1, ZERO), Vec(2.0, 0.0), Vec(3.0, 0.0), [Vec(1.0, 0.1)], **options)
    assert time == pytest.approx(from_rest(2 * math.hypot(1.0, 0.4)))


@pytest.mark.parametrize("end", [1, -1])
def test_the_route_goes_round_a_defense_area_unless_it_ends_inside(end):
    robot, ball = Robot(1, Vec(4.41 * end, -1.09), math.pi / 2), Vec(4.41 * end, 2.0)
    assert time_of(robot, Vec(4.41 * end, 1.09), ball, robot_time="route") == pytest.approx(from_rest(1 + 2.18 + 1))
    assert time_of(robot, Vec(4.41 * end, 0.0), ball, robot_time="route") == pytest.approx(from_rest(1.09))


def test_a_short_drive_takes_as_long_as_its_turn():
    time = time_of(Robot(1, ZERO), Vec(0.05, 0.0), Vec(0.05, 1.0), robot_time="route")
    assert time == pytest.approx(2 * math.sqrt(math.pi / 2 / LIMITS.spin_acceleration))


@given(points, points, st.lists(points, max_size=8))
def test_no_route_is_quicker_than_the_straight_line(start, target, foes):
    straight, route = (time_of(Robot(1, start), target, ZERO, foes, robot_time=name) for name in ("straight", "route"))
    assert straight == pytest.approx(from_rest(start.distance(target)))
    assert straight - 1e-6 <= route < 12.0


def test_the_chaser_is_the_robot_that_need_not_go_round_the_area():
    friends = [Robot(1, Vec(4.3, -1.2)), Robot(2, Vec(1.3, 1.2))]
    chasers = [view_of(Vec(4.3, 1.2), friends, robot_time=name).chaser.id for name in ("straight", "route")]
    assert chasers == [1, 2]


def test_by_four_stages_the_chaser_is_the_robot_that_need_not_turn():
    model = FourStages(2.0, 1.0, 1.0, 4.0, 2.0, 0.0, 0.2, 0.0, 0.0)
    options = {"robot_time": "four_stages", "four_stages": FourStageSettings(*model)}
    assert asdict(options["four_stages"]) == model._asdict()
    sideways = time_of(Robot(1, Vec(0.0, -1.0)), Vec(0.0, 2.0), Vec(0.0, 2.5), **options)
    assert sideways == pytest.approx(0.2 * math.pi / 2 + 0.25 + (3 - 0.125 - 0.25) + 0.5)
    friends = [Robot(1, Vec(1.0, 0.0)), Robot(2, Vec(-1.3, 0.0))]
    assert (view_of(ZERO, friends).chaser.id, view_of(ZERO, friends, **options).chaser.id) == (1, 2)


def test_a_calibration_gives_a_polynomial_that_times_passes_within_what_it_has_seen(tmp_path):
    times, model = np.arange(0.0, 3.0, 0.02), BallModel(4.0, 0.5, 0.6)
    for speed in (2.5, 3.0, 3.5, 4.5, 5.0, 6.0):
        ways = travelled(np.maximum(0.0, times - 0.5), np.array(speed), model.slide, model.roll, np.array(0.6))
        rows = (f"{t:.3f},{way - 4:.4f},1" for t, way in zip(times, ways, strict=True))
        (tmp_path / f"{speed}.csv").write_text("\n".join(["t,x,y", *rows]))
    output = str(tmp_path / "found.yaml")
    assert dispatch(["calibrate", *map(str, tmp_path.glob("*.csv")), "--output", output]) == 0
    fitted = configured(StrategySettings, graph.read_files([output])["strategy"]).ball_polynomial
    assert fitted.time_to(3.0, 4.0) == pytest.approx(pass_time(Kick(4.0), 3.0, model), abs=0.02)
    assert [fitted.time_to(*each) for each in ((1.0, 2.0), (1.0, 6.5), (20.0, 4.0))] == [None] * 3


def test_a_pass_is_timed_by_the_polynomial_where_that_covers_it():
    steady = BallPolynomial((10.0, *[0.0] * 14), 1.0, 7.0, 10.0)  # 1 m/s, however hard the kick
    friends = [Robot(1, Vec(-0.2, 0.0)), Robot(2, Vec(2.0, 1.0))]
    view = view_of(ZERO, friends, chips=False, ball_time="polynomial", ball_polynomial=steady)
    best = PassFinder().find(view, friends[0], ZERO, lambda scores, x, y: scores.reception)
    assert best.wait == pytest.approx(drive_times(view, friends[1:], [best.target]).item() - best.target.length)
    for kick in (Kick(4.0, chip=True), Kick(7.5)):
        assert pass_time(kick, 2.0, BallModel(), steady) == pass_time(kick, 2.0, BallModel())


def test_a_polynomial_needs_all_its_coefficients():
    with pytest.raises(BadInput, match="15 numbers"):
        replace(BallPolynomial(), coefficients=(1.0, 2.0))
