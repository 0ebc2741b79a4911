"""Interception, shots and the maps, on worlds made by hand."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rigs.strategy import pass_map
from soccer_core.drawing import Canvas
from soccer_core.field import DIVISION_B
from soccer_core.flight import Flight, kicked
from soccer_core.game import GameState, Phase
from soccer_core.geometry import ZERO, Vec, polar
from soccer_core.health import RobotHealth
from soccer_core.models import BallModel
from soccer_core.orders import Kick
from soccer_core.world import Ball, Robot, World
from strategy_node.analysis.action import Aim, clear
from strategy_node.analysis.deflection import Deflection, ExpectedTouch, kick_heading
from strategy_node.analysis.gap_map import gap_terms
from strategy_node.analysis.grid import grid
from strategy_node.analysis.pass_map import TERMS, PassMap
from strategy_node.analysis.passes import Pass
from strategy_node.analysis.scoring import Scorer
from strategy_node.analysis.shots import Scout, Shot, best_shot
from strategy_node.analysis.view import TeamState, View
from strategy_node.machine import Machine, MachineState
from strategy_node.settings import RobotShape, StrategySettings
from strategy_node.skills.defend import wall_place
from strategy_node.skills.dribble import pivot
from strategy_node.skills.kick import Way, way
from strategy_node.state import StickyChoice
from strategy_node.strategy import Strategy
from strategy_node.weights.kicks import ActionSettings, PassSettings

RUNNING = GameState(Phase.RUNNING)


def robots(places):
    return tuple(Robot(id, Vec(*place[:2]), velocity=Vec(*place[2:] or ZERO)) for id, place in enumerate(places, 1))


def fresh():
    return StrategySettings(), Canvas(), TeamState()


def view_of(ball, friends=(), foes=(), time=0.0):
    world = World(time, DIVISION_B, ball, robots(friends), robots(foes))
    return View(world, RUNNING, *fresh())


def test_a_stopped_ball_is_met_where_it_lies():
    first = view_of(Ball(Vec(1.0, 1.0)), [(0.0, 1.0)]).interceptions.friends[1]
    assert first.point == (1.0, 1.0)
    assert first.time == pytest.approx(2 * math.sqrt(1.0 / 3.5), abs=0.06)


def test_a_ball_that_leaves_the_field_is_met_at_the_line_and_too_late():
    first = view_of(Ball(Vec(0.0, 2.0), Vec(0.0, 3.0)), foes=[(0.0, -2.0)]).interceptions.foes[1]
    assert first.point.y == pytest.approx(3.0, abs=0.06)
    assert not first.in_time


def test_a_chip_is_out_of_reach_while_it_is_high():
    flat, chip = (kicked(Vec(-2.0, 0.0), Vec(1.0, 0.0), Kick(4.5, chip), BallModel()) for chip in (False, True))
    assert view_of(flat, [(-1.0, 0.0)]).interceptions.friends[1].point.x < -0.9
    assert view_of(chip, [(-1.0, 0.0)]).interceptions.friends[1].point.x > 0.0


def test_a_receiver_that_still_drifts_across_the_balls_line_stays_the_chaser():
    view = view_of(Ball(ZERO, Vec(2.9, 0.0)), [(0.7, 0.02, 0.0, -0.45), (4.0, 1.2)])
    assert view.chaser.id == 1
    assert view.interceptions.friends[1].time == pytest.approx(0.24, abs=0.04)


def test_the_robot_ahead_of_the_ball_chases_it_rather_than_the_nearest():
    assert view_of(Ball(ZERO, Vec(3.0, 0.0)), [(-0.4, 0.0), (2.5, 0.5)]).chaser.id == 2


@pytest.mark.parametrize(("degrees", "expected"), [(30, Way.CHASE), (80, Way.INTERCEPT), (140, Way.TOUCH)])
def test_the_way_to_kick_follows_the_angle(degrees, expected):
    view = view_of(Ball(Vec(-1.0, 0.0), Vec(2.0, 0.0)), [(0.0, 0.0)])
    assert way(view, view.friends[0], Aim(polar(math.radians(degrees), 3.0), Kick(6.0))) is expected


@pytest.mark.parametrize(("keeper", "side"), [((4.3, 0.2), -1), ((4.3, -0.2), 1), ((4.3, 0.05, 0.0, -1.5), 1)])
def test_a_shot_goes_where_the_keeper_will_not_be(keeper, side):
    assert best_shot(view_of(Ball(ZERO), foes=[keeper]), Vec(2.5, 0.0)).target.y * side > 0.2


def test_a_shot_that_is_yet_to_come_expects_a_keeper_on_the_move_to_stop_on_its_line():
    def shot(keeper, delay):
        return best_shot(view_of(Ball(ZERO), foes=[keeper]), Vec(2.5, 0.0), delay=delay)

    assert shot((3.8, 0.45, 0.0, -2.4), delay=0.3) == shot((3.8, 0.0), delay=0.0)


def test_a_taker_that_is_stepping_in_keeps_to_its_pass():
    state, targets = TeamState(), []
    settings = StrategySettings(
        pass_=PassSettings(wait_cost=10.0, receiver_lead=-0.5), action=ActionSettings(half_turn_time=0.0)
    )
    for time, foes in [(0.0, []), (0.1, []), (0.2, [(-2.3, 0.0)])]:
        taker, receiver = Robot(1, Vec(-3.17, 0.0)), Robot(2, Vec(-0.6, 0.0))
        world = World(time, DIVISION_B, Ball(Vec(-3.0, 0.0)), (taker, receiver), robots([(4.3, 0.0), *foes]))
        view = View(world, GameState(Phase.OUR_FREE_KICK), settings, Canvas(), state)
        targets.append(view.commit_action().aim)
    assert targets[1].ready and targets[2] == targets[1]


def test_a_kick_that_one_touch_can_make_loses_nothing_to_delay():
    view = view_of(Ball(Vec(2.0, 2.0), Vec(0.0, -3.0)), [(2.0, 0.0)])
    scorer = Scorer(view, view.chaser, view.meeting(view.chaser), urgency=0.0)
    one_touch, after_stopping = (scorer.shot_score(Shot(Vec(4.5, y), 0.8, 0.05)) for y in (2.0, -0.5))
    assert one_touch == scorer.worth(Shot(ZERO, 0.8, 0.05)) > 1.5 * after_stopping


def test_a_shot_under_way_follows_its_gap():
    state, aims = TeamState(), []
    for cycle, keeper_y in enumerate([0.2, 0.2, -0.2]):
        striker = Robot(1, Vec(2.9, 0.0), -0.2, has_ball=True)
        world = World(cycle / 60, DIVISION_B, Ball(Vec(3.0, -0.02)), (striker,), robots([(3.8, keeper_y)]))
        aims.append(View(world, RUNNING, StrategySettings(), Canvas(), state).commit_action().aim.target.y)
    assert aims[1] < -0.15 and aims[2] > -0.1  # the keeper now covers the goal line up to y = -0.15


@given(st.floats(-3.4, 1.0), st.floats(-2.5, 2.5), st.floats(-math.pi, math.pi), st.booleans())
def test_a_clearance_stops_on_the_field(x, y, bearing, chips):
    origin = Vec(x, y)
    view = view_of(Ball(origin), [(x - 0.1, y)], [origin + polar(bearing, 0.4)])
    view.settings.chips = chips
    aim = clear(view, view.friends[0], origin, StickyChoice()).aim
    end = Flight(kicked(origin, (aim.target - origin).unit, aim.kick, BallModel()), BallModel()).end
    assert DIVISION_B.lines.distance(end) < 0.05 and end.distance(origin) > 2.0


def test_a_blocked_shot_has_no_chance_and_an_open_one_has():
    assert best_shot(view_of(Ball(ZERO), foes=[(0.4, 0.0)]), ZERO).chance < 0.01
    assert best_shot(view_of(Ball(ZERO)), ZERO).chance > 0.95


@pytest.mark.parametrize("chip", [False, True])
def test_the_pass_map_agrees_with_plain_numpy(chip):
    situation = pass_map.crowded(seed=1)
    np.testing.assert_allclose(pass_map.compiled(situation, chip), pass_map.plain(situation, chip), atol=1e-6)


def test_only_a_chip_gets_past_an_opponent_in_the_lane():
    view = view_of(Ball(ZERO), [(3.0, 0.0)], [(0.8, 0.0)])
    flat, chip = (PassMap(view, ZERO, np.array([3.0]), np.array([0.0])).scores(view.players, c) for c in (False, True))
    assert flat.reception[0] < 0.05 < 0.5 < chip.reception[0]


def reception(friends, foes):
    """Returns the chance of a flat pass from the origin to (3, 0). The passer and the receiver are there already."""
    view = view_of(Ball(ZERO), [(-0.1, 0.0), (3.0, 0.0), *friends], foes)
    passer, receiver = view.friends[:2]
    return PassMap(view, ZERO, np.array([3.0]), np.array([0.0])).scores([receiver], passer=passer).reception[0]


@pytest.mark.parametrize("foe", [(0.6, 0.15, 0.0, -2.5), (0.35, 0.0, -2.8, 0.0)], ids=["crossing", "rushing in"])
def test_an_opponent_is_not_expected_to_drive_on_past_the_lane(foe):
    assert reception([], [foe]) < 0.05


def test_a_team_mate_blocks_a_lane_if_it_is_too_near_to_make_way():
    assert reception([(0.5, 0.05)], []) < 0.05 < 0.9 < reception([(2.0, 0.05)], [])


def test_a_shot_is_worth_less_the_longer_that_an_opponent_has_to_close_it():
    view, place = view_of(Ball(ZERO), foes=[(3.0, 0.5)]), Vec(2.6, 0.0)
    assert best_shot(view, place, delay=0.9).chance < 0.3 < 0.9 < best_shot(view, place).chance
    near, far = (PassMap(view, Vec(3.2, y), np.array([2.6]), np.array([0.0])).goal[0] for y in (-1.0, -6.0))
    assert far < near / 2


def test_a_passer_that_runs_into_its_own_pass_is_the_chaser_again():
    state, mate = TeamState(), Robot(2, Vec(3.0, 0.0))
    state.pass_ahead.update(View(World(0.0, DIVISION_B), RUNNING, *fresh()))
    state.pass_ahead.intend(Pass(1, 2, mate.position, Kick(3.0), 1.0, 1.0, 0.0), 0.0)
    chasers = []
    for time, x, has_ball in [(0.05, 0.3, False), (0.5, 0.1, True)]:
        passer = Robot(1, ZERO, has_ball=has_ball)
        world = World(time, DIVISION_B, Ball(Vec(x, 0.0), Vec(1.5, 0.0)), (passer, mate))
        chasers.append(View(world, RUNNING, StrategySettings(), Canvas(), state).chaser.id)
    assert chasers == [2, 1]


def test_the_shape_of_our_robots_is_a_setting():
    world = World(0.0, DIVISION_B, Ball(Vec(2.0, 0.0)), (Robot(1, Vec(1.9, 0.0), has_ball=True),))
    small = StrategySettings(robot=RobotShape(radius=0.07, dribbler_reach=0.05))
    usual, view = (View(world, RUNNING, each, Canvas(), TeamState()) for each in (StrategySettings(), small))
    spread = [abs(wall_place(each, 0, 2).y) for each in (usual, view)]
    assert spread[0] - spread[1] == pytest.approx(0.02 * small.defense.wall_stretch)
    closing = [pivot(each, each.friends[0], 0.0).velocity.x for each in (usual, view)]
    assert closing[1] - closing[0] == pytest.approx(0.025 * small.dribble.follow_gain)


def test_the_gap_map_is_dark_at_and_behind_an_opponent():
    view, cells = view_of(Ball(ZERO), foes=[(1.5, 1.5)]), grid(DIVISION_B)
    gaps = gap_terms(view, ZERO).prod(axis=0)
    at, behind, free = (gaps[cells.distances(Vec(*place)).argmin()] for place in [(1.5, 1.5), (2.3, 2.3), (1.8, -1.5)])
    assert max(at, behind) < 0.2 < 0.8 < free


def test_every_term_of_the_maps_can_be_drawn():
    layers = {
        "interception",
        "pass map",
        "gap map",
        *(f"pass map {t}" for t in TERMS),
        *(f"gap map F{n}" for n in "1234"),
    }
    canvas = Canvas(layers)
    friends = robots([(-0.2, 0.0), (1.0, 2.0), (1.0, -2.0), (-3.0, 0.0), (2.0, 0.0)])
    Strategy(canvas=canvas).decide(World(0.0, DIVISION_B, Ball(ZERO), friends, robots([(4.0, 0.0)])), RUNNING)
    assert {heat.layer for heat in canvas.take("strategy").heat_maps} == layers


@given(st.floats(-3, 3), st.floats(4, 6.5), st.floats(-1.5, 1.5), st.floats(-1.5, 1.5))
def test_a_kick_allows_for_what_the_ball_keeps(direction, speed, x, y):
    facing = polar(kick_heading(direction, speed, Vec(x, y)))
    outgoing = facing * speed + facing.left * facing.cross(Vec(x, y))
    assert outgoing.unit == pytest.approx(polar(direction), abs=0.005)


@pytest.mark.parametrize("shares", [[0.2] * 10, [0.2, 0.2, 0.2, 1.1] * 2])  # with balls off the dribbler's corner
def test_the_glance_of_a_new_kicker_is_learnt(shares):
    deflection, forward = Deflection(), Flight(kicked(ZERO, Vec(1.0, 0.0), Kick(6.0), BallModel()), BallModel())
    for kick, share in enumerate(shares):
        deflection.touch = ExpectedTouch(kick, ZERO, 0.0, 1.5, forward)
        (ahead, _), (speed, _), *_ = forward.at(0.3)
        deflection.observe(view := view_of(Ball(Vec(ahead, share * 1.5 * 0.3), Vec(speed, 0.0)), time=kick + 0.3))
    assert deflection.glance(view) == pytest.approx(0.2, abs=0.06)


@pytest.mark.parametrize(("resting_place", "better"), [((4.6, 0.4), False), ((3.0, 1.0), True)])
def test_their_keeper_is_rated_by_how_our_shots_fare(resting_place, better):
    scout, before = Scout(), StrategySettings().foe.agility
    scout.watch(view_of(Ball(Vec(1.8, 0.0), Vec(6.0, 0.9)), foes=[(4.4, 0.0)]))
    scout.judge(view_of(Ball(Vec(*resting_place)), time=2.0))
    assert scout.agility > before if better else scout.agility < before


def test_a_machine_leaves_one_state_and_enters_the_next_within_a_cycle():
    class Noted(MachineState):
        def enter(self, notes):
            notes.append(f"enter {type(self).__name__}")

        def exit(self, notes):
            notes.append(f"exit {type(self).__name__}")

    class First(Noted):
        def update(self, notes):
            return Second()

    class Second(Noted):
        def update(self, notes):
            return "done"

    notes = []
    assert Machine().run(First, notes) == "done"
    assert notes == ["enter First", "exit First", "enter Second"]


def test_a_broken_team_mate_blocks_a_lane_but_does_not_run_into_it():
    def chance(y):
        friends, broken = robots([(3.0, 0.0), (2.0, y)]), (RobotHealth(2, drives=False),)
        view = View(World(0.0, DIVISION_B, Ball(ZERO), friends, health=broken), RUNNING, *fresh())
        return PassMap(view, ZERO, np.array([3.0]), np.array([0.0])).scores(view.players).reception[0]

    assert chance(0.0) < 0.05 < 0.9 < chance(0.3)
