"""The built-in field's bodies, against figures worked out by hand."""

import math
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator_node.settings import Chassis, SimulatorSettings
from simulator_node.simulator import Simulator
from soccer_core.field import BALL_RADIUS, DIVISION_B, ROBOT_RADIUS
from soccer_core.geometry import Vec
from soccer_core.league import Color
from soccer_core.orders import Command, Commands, Kick
from soccer_core.settings import BadInput, assign

BLUE, YELLOW = Color.BLUE, Color.YELLOW
AT_MOUTH = 0.097


def field(robot=None, ball=(0.0, 2.5), **options):
    simulator = Simulator(SimulatorSettings(preset="ideal", **options))
    simulator.place_ball(Vec(*ball))
    if robot:
        simulator.place_robot(BLUE, 0, Vec(*robot))
    return simulator


def run(simulator, seconds, blue=None, yellow=None):
    """Returns the truth at every hundredth of a second."""
    history = []
    for _ in range(round(seconds * 100)):
        for color, command in ((BLUE, blue), (YELLOW, yellow)):
            if command:
                simulator.command(color, Commands(0, 0, (command,)))
        simulator.advance(0.01)
        history.append(simulator.truth)
    return history


def robot(simulator, color=BLUE):
    return simulator.truth.robots[color, 0]


def test_ball_slides_then_rolls_then_stops():
    simulator = field()
    simulator.place_ball(Vec(-4.0, 0.0), Vec(3.0, 0.0))
    speeds = [truth.ball.velocity.x for truth in run(simulator, 8)]
    assert speeds[9] == pytest.approx(3.0 - 0.34, abs=0.01)
    assert speeds[99] - speeds[199] == pytest.approx(0.32, abs=0.001)
    rolled_from = 3.0 * 0.68
    reach = (3.0**2 - rolled_from**2) / (2 * 3.4) + rolled_from**2 / (2 * 0.32)
    assert simulator.truth.ball.position.x == pytest.approx(reach - 4.0, abs=0.01)
    assert speeds[-1] == 0


def test_robot_is_limited_in_acceleration_and_speed():
    simulator = field(robot=(-4.0, 1.0))
    history = run(simulator, 1.2, Command(0, Vec(9.0, 0.0)))
    assert history[39].robots[BLUE, 0].velocity.x == pytest.approx(4.5 * 0.4, abs=0.01)
    assert robot(simulator).velocity.x == pytest.approx(4.0)


def test_robot_stops_without_commands():
    simulator = field(robot=(0.0, 0.0))
    run(simulator, 0.5, Command(0, Vec(1.0, 0.0), spin=2.0))
    run(simulator, 0.35)
    assert robot(simulator).velocity.length == 0 and robot(simulator).spin == 0


def test_emergency_stop_overrides_the_commands():
    simulator = field(robot=(0.0, 0.0))
    simulator.command(BLUE, Commands(0, 0, (Command(0, Vec(1.0, 0.0)),), emergency_stop=True))
    simulator.advance(0.05)
    assert robot(simulator).position == (0, 0)


@pytest.mark.parametrize(("turning", "direction"), [(False, 0.0), (True, 0.1)])
def test_direction_holds_over_the_ground_unless_it_is_turning(turning, direction):
    simulator = field()
    simulator.place_robot(BLUE, 0, Vec(0.0, 0.0), velocity=Vec(1.0, 0.0), spin=2.0)
    simulator.command(BLUE, Commands(0, 0, (Command(0, Vec(1.0, 0.0), 2.0),)), turning)
    simulator.advance(0.05)
    assert robot(simulator).velocity.angle == pytest.approx(direction, abs=0.005)


@pytest.mark.parametrize(("speed", "caught"), [(1.0, True), (2.5, True), (4.5, False), (6.0, False)])
def test_dribbler_catches_a_pass_but_not_a_shot(speed, caught):
    simulator = field(robot=(0.0, 0.0))
    simulator.place_ball(Vec(0.4, 0.01), Vec(-speed, 0.0), rolling=True)
    run(simulator, 1.0, Command(0, dribble=1.0))
    assert robot(simulator).has_ball == caught


def test_ball_bounces_off_the_hull():
    simulator = field(robot=(0.0, 0.0))
    simulator.place_ball(Vec(-0.2, 0.0), Vec(3.0, 0.0), rolling=True)
    run(simulator, 0.04)
    assert simulator.truth.ball.velocity.x == pytest.approx(-1.5, abs=0.06)
    assert simulator.truth.touches[0].player == (BLUE, 0)


@pytest.mark.parametrize(
    ("command", "kept"),
    [
        (Command(0, Vec(-0.15, 0.0), dribble=1.0), True),
        (Command(0, spin=2.0, dribble=1.0), True),
        (Command(0, Vec(-2.0, 0.0), dribble=1.0), False),
        (Command(0, spin=12.0, dribble=1.0), False),
        (Command(0, Vec(-0.15, 0.0)), False),
    ],
)
def test_dribbler_holds_through_gentle_moves_only(command, kept):
    simulator = field(robot=(0.0, 0.0), ball=(AT_MOUTH, 0.0))
    run(simulator, 1.0, command)
    assert robot(simulator).has_ball == kept


@pytest.mark.parametrize(("speed", "kept"), [(0.9, True), (1.2, False)])
def test_dribbler_draws_the_ball_no_faster_than_its_roller_turns(speed, kept):
    simulator = field(robot=(0.0, 0.0), ball=(AT_MOUTH, 0.0))
    for step in range(150):
        run(simulator, 0.01, Command(0, Vec(-min(speed, step / 100), 0.0), dribble=1.0))
    assert robot(simulator).has_ball == kept


def test_opponent_takes_the_ball_from_a_robot_that_backs_off():
    simulator = field(robot=(0.0, 0.0), ball=(AT_MOUTH, 0.0))
    simulator.place_robot(YELLOW, 0, Vec(2 * AT_MOUTH, 0.0), math.pi)
    run(simulator, 1.0, Command(0, Vec(-0.15, 0.0), dribble=1.0), Command(0, dribble=1.0))
    assert robot(simulator, YELLOW).has_ball and not robot(simulator).has_ball


def test_wedged_ball_holds_two_robots_apart():
    simulator = field(robot=(-0.3, 0.0), ball=(0.0, 0.0))
    simulator.place_robot(YELLOW, 0, Vec(0.3, 0.0), math.pi)
    run(simulator, 1.0, Command(0, Vec(1.0, 0.0)), Command(0, Vec(1.0, 0.0)))
    assert robot(simulator).position.distance(robot(simulator, YELLOW).position) > 0.186
    assert simulator.truth.ball.position.length < 0.05


def test_one_touch_keeps_part_of_the_sideways_speed():
    simulator = field(robot=(0.0, 0.0))
    simulator.place_ball(Vec(AT_MOUTH + 0.1, 0.1), Vec(-2.0, -2.0), rolling=True)
    run(simulator, 0.06, Command(0, kick=Kick(5.0)))
    assert simulator.truth.ball.velocity == pytest.approx((5.0, -2.0 * Chassis.carry), abs=0.06)


def test_a_ball_that_is_kicked_as_it_comes_keeps_some_spin_and_curves():
    simulator = field(robot=(0.0, 0.0))
    simulator.place_ball(Vec(AT_MOUTH + 0.1, 0.1), Vec(-2.0, -2.0), rolling=True)
    leaving = run(simulator, 0.06, Command(0, kick=Kick(5.0)))[-1].ball.velocity
    assert run(simulator, 0.6, Command(0))[-1].ball.velocity.angle < leaving.angle - 0.1


@pytest.mark.parametrize(("dribble", "rolls_at"), [(0.0, 2 * 0.68), (1.0, 2 * 0.68 - 0.75 * 0.32)])
def test_backspin_from_the_dribbler_shortens_a_kick(dribble, rolls_at):
    simulator = field(robot=(0.0, 0.0), ball=(AT_MOUTH, 0.0))
    run(simulator, 0.3, Command(0, dribble=dribble))
    run(simulator, 0.27, Command(0, kick=Kick(2.0)))
    assert simulator.truth.ball.velocity.x == pytest.approx(rolls_at, abs=0.03)


def test_kicker_has_to_recharge():
    simulator = field(robot=(0.0, 0.0), ball=(AT_MOUTH, 0.0))
    run(simulator, 0.02, Command(0, kick=Kick(6.0)))
    assert simulator.truth.touches[0].kick_speed == pytest.approx(6.0)
    simulator.place_ball(Vec(AT_MOUTH, 0.0))
    run(simulator, 0.8, Command(0, kick=Kick(6.0)))
    assert simulator.truth.ball.velocity.length == 0 and not robot(simulator).kicker_ready
    run(simulator, 0.2, Command(0, kick=Kick(6.0)))
    assert simulator.truth.ball.velocity.length > 5


def test_forced_kick_fires_into_thin_air():
    simulator = field(robot=(0.0, 0.0))
    run(simulator, 0.02, Command(0, kick=Kick(6.0, forced=True)))
    assert not robot(simulator).kicker_ready and not simulator.truth.touches


def test_chip_flies_over_a_robot_and_bounces():
    simulator = field(robot=(-3.0, 0.0), ball=(AT_MOUTH - 3.0, 0.0))
    simulator.place_robot(YELLOW, 0, Vec(-2.2, 0.0))
    balls = [truth.ball for truth in run(simulator, 2.0, Command(0, kick=Kick(4.0, chip=True)))]
    landing = next(after for before, after in pairwise(balls) if before.climb < 0 < after.climb)
    assert landing.position.x - (AT_MOUTH - 3.0) == pytest.approx(4.0**2 / 9.81, abs=0.03)
    assert max(ball.height for ball in balls) == pytest.approx(4.0**2 / 4 / 9.81, abs=0.005)
    assert {touch.player.color for touch in simulator.truth.touches} == {BLUE}
    assert balls[-1].height == 0


def test_ball_dropped_on_a_robot_comes_down():
    simulator = field(robot=(0.0, 0.0))
    simulator.place_ball(Vec(0.0, 0.001), height=0.4)
    run(simulator, 3.0)
    assert simulator.truth.ball.height == 0 and simulator.truth.ball.position.length > ROBOT_RADIUS


def test_goal_catches_the_ball_and_its_side_does_not_let_one_in():
    simulator = field()
    simulator.place_ball(Vec(4.0, 0.0), Vec(6.0, 0.0))
    assert 4.6 < max(truth.ball.position.x for truth in run(simulator, 0.5)) < 4.68
    simulator.place_ball(Vec(4.6, 1.0), Vec(0.0, -6.0))
    assert min(truth.ball.position.y for truth in run(simulator, 0.5)) > 0.52


def test_crash_is_reported_with_its_speeds():
    simulator = field(robot=(-1.5, 0.0))
    simulator.place_robot(YELLOW, 0, Vec(0.0, 0.0))
    run(simulator, 1.0, Command(0, Vec(2.0, 0.0)))
    crash = simulator.truth.crashes[0]
    assert crash.closing_speed == pytest.approx(2.0)
    assert dict(zip(crash.players, crash.speeds, strict=True)) == pytest.approx({(BLUE, 0): 2.0, (YELLOW, 0): 0.0})


speeds = st.floats(-4, 4)


@settings(max_examples=40)
@given(st.floats(3.5, 4.4), st.floats(-2.9, 2.9), speeds, speeds, speeds, speeds)
def test_nothing_passes_the_walls_or_gains_absurd_speed(x, y, forward, left, ball_vx, ball_vy):
    simulator = field(robot=(x, y))
    simulator.place_robot(YELLOW, 0, Vec(x - 0.3, y))
    simulator.place_ball(Vec(x + 0.1, y), Vec(ball_vx, ball_vy))
    command = Command(0, Vec(forward, left), dribble=1.0)
    for truth in run(simulator, 1.5, command, command):
        assert DIVISION_B.walls.grown(0.005 - BALL_RADIUS).contains(truth.ball.position)
        assert truth.ball.velocity.length < 12
        assert all(DIVISION_B.walls.grown(0.02 - ROBOT_RADIUS).contains(r.position) for r in truth.robots.values())


def test_nonsense_moves_nothing():
    simulator = field(robot=(0.0, 0.0))
    run(simulator, 0.1, Command(0, Vec(math.nan, 1.0)), Command(7, Vec(1.0, 0.0)))
    assert robot(simulator).position == (0, 0)
    with pytest.raises(BadInput, match="the ball"):
        simulator.place_ball(Vec(math.inf, 0.0))
    with pytest.raises(BadInput, match="between 0 and 15"):
        simulator.place_robot(BLUE, 16, Vec(0.0, 0.0))


def test_a_changed_setting_acts_at_once():
    simulator = field(robot=(0.0, 0.0))
    assign(simulator.settings, "chassis.speed", 0.5)
    run(simulator, 0.5, Command(0, Vec(3.0, 0.0)))
    assert robot(simulator).velocity.x == pytest.approx(0.5)
