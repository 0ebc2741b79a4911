"""Robots driven through the simulator and the tracker, and judged on the truth."""

from dataclasses import replace

import numpy as np
import pytest

from planner_node.navigator import ROUTERS
from rigs.planner.crossing import blind_crossing, crossing, swap, tally
from rigs.planner.drills import drill, gap, is_at, places
from rigs.planner.driving import free_runs
from rigs.planner.practice import KEEPER, RUNNING
from simulator_node.settings import SimulatorSettings, Vision
from soccer_core.field import DIVISION_B as FIELD
from soccer_core.field import ROBOT_RADIUS
from soccer_core.game import Phase
from soccer_core.geometry import ZERO, Vec, distance_to_segment, polar, wrap
from soccer_core.league import Color
from soccer_core.orders import Command, Commands, Intent


@pytest.mark.parametrize(("rate", "lag", "share"), [(60.0, 0.01, 1.15), (30.0, 0.01, 1.15), (100.0, 0.05, 1.2)])
def test_a_free_run_is_fast_and_stops_dead(rate, lag, share):
    """The bound is for a drive with no lag; 50 ms of it is 7% of the shortest run."""
    settings = SimulatorSettings(division="A", vision=Vision(rate=rate))
    settings.chassis = replace(settings.chassis, lag=lag)
    for stop in free_runs(settings):
        assert stop.share < share and stop.overshoot < 0.02 and stop.error < 0.004 and not stop.rings


def test_the_heading_keeps_up_with_a_turning_target():
    practice = drill({0: ZERO})
    practice.blue.coach = lambda world: [Intent(0, heading=3 * world.time, spin=3.0)]
    practice.run(1.5)
    assert abs(wrap(practice.robot().heading - 3 * practice.simulator.time)) < 0.06


@pytest.mark.parametrize("start", [(-2.0, 0.0), (0.0, -2.0), (1.0, 1.0), (1.5, 0.0)])
def test_a_place_is_passed_at_the_arrival_velocity(start):
    practice = drill({0: start})
    practice.order(Intent(0, ZERO, Vec(1.5, 0.0)))

    def passes():
        return is_at(practice, ZERO, within=0.05) and practice.robot().velocity.distance(Vec(1.5, 0.0)) < 0.35

    assert practice.run(3.0, passes) < 3.0


def test_a_moving_point_is_kept_up_with():
    practice = drill({0: (-3.0, 0.5)})
    practice.blue.coach = lambda world: [Intent(0, Vec(1.5 * world.time - 3, 0.0), Vec(1.5, 0.0))]
    practice.run(2.5)
    assert is_at(practice, (1.5 * practice.simulator.time - 3, 0.0), within=0.03)
    assert practice.robot().velocity == pytest.approx((1.5, 0.0), abs=0.08)


def test_max_speed_holds_all_the_way_round_an_area():
    practice = drill({0: (-4.2, 1.3)})
    practice.order(Intent(0, Vec(-4.2, -1.3), max_speed=0.7))
    assert practice.run(8.0, lambda: is_at(practice, (-4.2, -1.3))) < 8.0
    assert practice.trail()[:, 2].max() < 0.73 and gap(practice, FIELD.our_area) > 0


def test_a_target_beside_the_ball_is_reached_from_its_own_side():
    practice = drill({0: (1.0, 0.0)}, ball=ZERO)
    practice.order(Intent(0, Vec(-0.115, 0.0), avoid_ball=0.1))
    practice.run(2.0)
    assert is_at(practice, (-0.115, 0.0)) and not practice.simulator.truth.touches
    assert min(place.length for place in places(practice) if place.x > -0.05) > 0.2


@pytest.mark.parametrize("router", ROUTERS)
def test_a_robot_finds_its_way_out_of_a_cup(router):
    practice = drill({0: (-0.3, 0.0)}, {id: polar((id - 4) / 2, 0.6) for id in range(9)})
    practice.blue.planner.settings.router = router
    practice.order(Intent(0, Vec(2.0, 0.0)))
    assert practice.run(5.0, lambda: is_at(practice, (2.0, 0.0))) < 5.0 and not practice.crashes


@pytest.mark.parametrize("end", [-1, 1])
@pytest.mark.parametrize(
    "wish", [Intent(0, Vec(4.4, 0.1)), Intent(0, velocity=Vec(9, 0)), Intent(0, Vec(3, 0), Vec(3, 0))]
)
def test_no_kind_of_intent_takes_a_robot_into_an_area(wish, end):
    practice = drill({0: ZERO})
    practice.order(wish._replace(target=wish.target and wish.target * end, velocity=wish.velocity * end))
    practice.run(3.0)
    assert (
        0
        < gap(practice, FIELD.their_area if end > 0 else FIELD.our_area)
        < (0.3 if wish.target and wish.velocity.x else 0.1)
    )


def test_a_direct_velocity_slides_along_a_wall_and_a_far_target_stops_before_it():
    practice = drill({0: (-3.0, 2.8), 1: ZERO})
    practice.order(Intent(0, velocity=Vec(1.5, 1.5)), Intent(1, Vec(0.0, -1e9)))
    practice.run(3.0)
    assert practice.robot().velocity == pytest.approx((1.5, 0.0), abs=0.1) and practice.trail()[:, 1].max() < 3.205
    assert is_at(practice, (0.0, -3.19), 1, within=0.02)


def test_a_robot_with_no_intent_leaves_an_area_by_the_shortest_way_but_the_keeper_stays():
    practice = drill({0: (-4.2, 0.7), 1: (4.7, -0.9), 2: (-3.42, 0.0), KEEPER: (-4.2, 0.0)})
    practice.run(1.5)
    assert is_at(practice, (-4.2, 1.13), 0, 0.04) and is_at(practice, (4.69, -1.15), 1, 0.04)
    assert practice.robot(2).position.x > -3.405 and is_at(practice, (-4.2, 0.0), KEEPER)


def test_the_keeper_has_the_goal_line_and_is_not_slowed_by_opponents_outside():
    def dash(yellow, x):
        practice = drill({KEEPER: (x, -0.38)}, yellow)
        practice.order(Intent(KEEPER, Vec(x, 0.38)))
        return practice.run(2.0, lambda: is_at(practice, (x, 0.38), KEEPER, 0.02))

    assert max(dash({}, -4.5), dash({0: (-3.41, 0.0), 1: (-3.41, 0.38)}, -3.6)) < dash({}, -4.0) + 0.03 < 1.0


def test_a_wall_forms_two_centimetres_apart_and_three_from_the_area():
    practice = drill({0: (-2.0, 1.0), 1: (-2.0, -1.0), 2: (-1.0, 0.0)})
    practice.order(*(Intent(id, Vec(-3.38, 0.2 * (id - 1))) for id in range(3)))
    practice.run(3.5)
    assert all(
        is_at(practice, (-3.38, 0.2 * (id - 1)), id) and gap(practice, FIELD.our_area, id) > 0 for id in range(3)
    )


def test_a_team_mate_gives_up_its_place_to_a_higher_priority():
    practice = drill({0: ZERO, 1: (-2.0, 0.0)})
    practice.order(Intent(0, ZERO), Intent(1, ZERO, priority=1))
    practice.run(2.2)
    assert is_at(practice, ZERO, 1) and is_at(practice, ZERO, 0, 0.25) and not practice.crashes


@pytest.mark.parametrize("plays_ball", [False, True])
@pytest.mark.parametrize("wish", [Intent(0, Vec(2.0, 0.0)), Intent(0, velocity=Vec(3.0, 0.0))])
def test_only_a_robot_that_plays_the_ball_touches_an_opponent_and_then_gently(wish, plays_ball):
    practice = drill({0: (-2.0, 0.0)}, {0: (2.0, 0.0)})
    practice.order(wish._replace(plays_ball=plays_ball))
    practice.run(3.0)
    assert is_at(practice, practice.simulator.truth.robots[Color.YELLOW, 0].position, within=0.22)
    assert all(crash.closing_speed < (0.7 if plays_ball else 0.2) for crash in practice.crashes)
    assert practice.crashes or not plays_ball


def test_a_defender_holds_its_ground_against_a_charge():
    practice = drill({0: ZERO}, {0: (2.0, 0.0)})
    practice.order(Intent(0, ZERO))
    while not practice.crashes:
        assert is_at(practice, ZERO)
        practice.simulator.command(Color.YELLOW, Commands(0, 0, (Command(0, Vec(-2.0, 0.0)),)))
        practice.run(0.02)


def test_a_stoppage_slows_robots_and_keeps_them_from_the_ball_and_their_area():
    practice = drill({0: (-3.0, 2.0), 1: (0.1, -0.1), 2: (3.35, 0.0)}, ball=ZERO)
    practice.order(Intent(0, Vec(4.0, 2.0)))
    practice.run(1.0)
    practice.blue.game = RUNNING._replace(phase=Phase.STOP)
    practice.order(Intent(0, velocity=Vec(3.0, 0.0)), Intent(1, ZERO, plays_ball=True), Intent(2, FIELD.their_goal))
    practice.run(1.0)
    practice.trails.clear()
    practice.run(1.0)
    assert 1.2 < practice.trail()[:, 2].max() < 1.4
    assert min(place.length for place in places(practice, 1)) > 0.6115 and gap(practice, FIELD.their_area, 2) > 0.2


@pytest.mark.parametrize("phase", [Phase.RUNNING, Phase.STOP, Phase.THEIR_PLACEMENT])
def test_a_robot_that_starts_against_the_ball_leaves_it(phase):
    practice = drill({0: (0.115, 0.0)}, ball=ZERO, phase=phase)  # the ball is behind it, where no sensor is
    practice.order(Intent(0, Vec(2.0, 0.0), avoid_ball=0.1))
    practice.run(1.0)
    assert practice.robot().position.x > 0.7


@pytest.mark.parametrize("phase", [Phase.OUR_FREE_KICK, Phase.THEIR_FREE_KICK])
def test_only_our_own_free_kick_may_be_approached(phase):
    practice = drill({0: (-1.5, 0.0), 1: (1.5, 0.0)}, ball=ZERO, phase=phase)
    practice.order(Intent(0, Vec(-0.115, 0.0), plays_ball=True), Intent(1, ZERO))
    practice.run(2.0)
    nearest = [min(place.length for place in places(practice, id)) for id in (0, 1)]
    assert nearest[0] < 0.12 < nearest[1] if phase is Phase.OUR_FREE_KICK else min(nearest) > 0.6115


def test_the_robot_that_took_a_restart_keeps_off_the_ball():
    practice = drill({0: (-1.0, 0.0)}, ball=ZERO, barred=0)
    practice.order(Intent(0, ZERO, Vec(1.0, 0.0), plays_ball=True))
    practice.run(2.0)
    assert is_at(practice, ZERO, within=0.3) and not practice.simulator.truth.touches


@pytest.mark.parametrize("phase", [Phase.PREPARE_OUR_KICKOFF, Phase.PREPARE_THEIR_KICKOFF])
def test_a_kick_off_clears_their_half_and_the_circle_but_for_one_taker(phase):
    practice = drill({0: (2.0, 0.0), 1: (1.0, 2.0), 2: (-2.0, 0.0)}, ball=ZERO, phase=phase)
    practice.order(Intent(0, ZERO, plays_ball=True), Intent(1, Vec(2.0, 2.0)), Intent(2, ZERO, plays_ball=True))
    practice.run(4.0)
    inside = [
        id for id in range(3) if practice.robot(id).position.length < 0.59 or practice.robot(id).position.x > -0.09
    ]
    assert inside == [0] * (phase is Phase.PREPARE_OUR_KICKOFF) and not practice.simulator.truth.touches


def test_their_placement_lane_is_left_in_time_even_beside_a_wall():
    ball, spot = Vec(-2.0, 2.9), Vec(2.0, 2.9)
    practice = drill({0: (0.0, 3.1), 1: (1.0, 2.8)}, ball=ball, phase=Phase.THEIR_PLACEMENT, placement=spot)
    practice.order(Intent(0, Vec(0.0, 3.1), max_speed=0.1))
    practice.run(1.6)
    assert all(distance_to_segment(practice.robot(id).position, ball, spot) > 0.59 for id in (0, 1))


def test_areas_are_open_to_the_placer_and_the_goal_is_solid():
    practice = drill({0: (4.7, 1.5)}, ball=(4.6, 0.0), phase=Phase.OUR_PLACEMENT, placement=ZERO)
    practice.order(Intent(0, Vec(4.55, 0.2), plays_ball=True))
    assert practice.run(3.0, lambda: is_at(practice, (4.55, 0.2))) < 3.0
    assert min(place.distance(Vec(4.5, 0.51)) for place in places(practice)) > ROBOT_RADIUS


def test_at_their_penalty_the_keeper_holds_the_line_until_the_ball_moves():
    practice = drill({KEEPER: (-3.8, 0.8), 0: (0.5, 1.0)}, ball=(1.5, 0.0), phase=Phase.PREPARE_THEIR_PENALTY)
    practice.order(Intent(KEEPER, Vec(-3.8, 0.0)), Intent(0, ZERO))
    practice.run(3.0)
    practice.blue.game = RUNNING._replace(phase=Phase.THEIR_PENALTY)
    practice.run(1.0)
    assert is_at(practice, (-4.5, 0.0), KEEPER, 0.08) and practice.robot().position.x > 2.59
    practice.simulator.place_ball(Vec(1.5, 0.0), Vec(-1.0, 0.0))
    practice.run(1.5)
    assert is_at(practice, (-3.8, 0.0), KEEPER) and practice.robot().position.x > 2.59


def test_at_our_penalty_all_but_the_taker_stay_behind():
    practice = drill({0: (-3.0, 2.0), 1: (-1.0, -2.0)}, ball=(-1.5, 0.0), phase=Phase.PREPARE_OUR_PENALTY)
    practice.order(Intent(0, Vec(-1.7, 0.0), plays_ball=True), Intent(1, Vec(0.0, -2.0), plays_ball=True))
    practice.run(3.0)
    assert is_at(practice, (-1.7, 0.0)) and practice.robot(1).position.x < -2.59


def test_eleven_robots_swap_across_a_circle_without_touching():
    practice, time = swap()
    assert time < 4.0 and not practice.crashes


@pytest.mark.parametrize("run", [crossing, blind_crossing])
def test_a_crowd_crosses_with_no_foul_and_no_deadlock(run):
    practice, errands = run(15.0, division="B", robots=6)
    assert tally(practice).fouls == 0 and tally(practice).nearest > 0
    assert all(len(each.durations) > 25 and np.max(each.durations) < 6.0 for each in errands)
