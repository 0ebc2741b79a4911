"""Driving where things are not as they should be: in a goal, in a region, among broken robots, marked, or late."""

import math

import pytest

from planner_node.planner import Planner
from planner_node.settings import MarkerSettings
from rigs.planner.busy_link import BusyLink
from rigs.planner.crossing import Errands
from rigs.planner.drills import drill, is_at, places
from rigs.planner.practice import KEEPER, RUNNING
from soccer_core import rules
from soccer_core.field import DIVISION_A, ROBOT_RADIUS
from soccer_core.game import Phase
from soccer_core.geometry import ZERO, Rect, Vec, polar
from soccer_core.health import RobotHealth
from soccer_core.league import Color
from soccer_core.orders import Command, Intent, Intents, Kick
from soccer_core.world import Robot, World


@pytest.mark.parametrize("phase", [Phase.RUNNING, Phase.STOP])
@pytest.mark.parametrize("start", [(4.57, 0.1), (4.58, -0.4), (-4.58, 0.25), (-4.58, 0.0), (-4.69, -0.62)])
def test_a_robot_leaves_a_goal_round_its_posts(start, phase):
    practice = drill({0: start}, phase=phase)
    practice.order(Intent(0, ZERO))
    assert practice.run(4.0, lambda: abs(practice.robot().position.x) < 3.3) < 4.0
    assert min(Vec(abs(x), abs(y)).distance(Vec(4.5, 0.51)) for x, y in places(practice)) > ROBOT_RADIUS


@pytest.mark.parametrize("id", [0, KEEPER])
@pytest.mark.parametrize("y", [0.0, 0.7, -0.95])
def test_a_robot_behind_a_goal_with_open_sides_drives_round_it(id, y):
    """Our simulator's goals are closed behind, as the rules have them, so this robot does just as it is told."""
    planner, robot, target = Planner(), Robot(id, Vec(-6.4, y)), Vec(-3.5, 0.0)
    goal, intents = Rect(-6.2, -0.92, -6.0, 0.92), Intents(0.0, robots=(Intent(id, target),))
    for frame in range(300):
        (command,) = planner.plan(World(frame / 60, DIVISION_A, friends=(robot,)), RUNNING, intents).robots
        robot = robot._replace(position=robot.position + command.velocity / 60, velocity=command.velocity)
        assert goal.distance(robot.position) > ROBOT_RADIUS - 0.011  # `rules.wall_overlap` is 0.01
    assert robot.position.distance(target) < 0.01


@pytest.mark.parametrize("plays_ball", [False, True])
def test_only_a_robot_that_plays_the_ball_comes_right_up_to_a_post(plays_ball):
    practice, post = drill({KEEPER: (-4.0, 0.0)}, ball=(-4.47, 0.65)), Vec(-4.5, 0.5)
    practice.order(Intent(KEEPER, post + Vec(0.06, -0.06), plays_ball=plays_ball))
    practice.run(1.5)
    assert (practice.robot(KEEPER).position.distance(post) < ROBOT_RADIUS + 0.003) == plays_ball


def test_in_a_timeout_robots_stand_even_inside_a_zone():
    practice = drill({0: ZERO, 1: (4.0, 0.0)}, ball=(0.3, 0.0), phase=Phase.TIMEOUT)
    practice.order(Intent(0, Vec(-2.0, 0.0), spin=2.0, kick=Kick(2.0), dribble=1.0))
    practice.run(0.5)
    assert [each[:5] for each in practice.blue.commands.robots] == [Command(id)[:5] for id in (0, 1)]


@pytest.mark.parametrize("phase", [Phase.RUNNING, Phase.STOP])
def test_no_robot_leaves_the_region_for_an_intent_or_to_clear_the_ball(phase):
    region = Rect(-3.0, -2.0, 0.0, 1.0)
    practice = drill(
        {0: (-2.0, 0.0), 1: (-1.0, -1.0), 2: (-0.25, 0.75), 3: (-2.5, -1.0)}, ball=(-0.4, 0.6), phase=phase
    )
    practice.blue.amend = lambda world: world._replace(region=region)
    practice.order(
        Intent(0, Vec(3.0, 0.0)), Intent(1, velocity=Vec(3.0, -3.0)), Intent(3, Vec(-2.5, 0.8), Vec(0.0, 3.0))
    )
    practice.run(3.0)
    assert all(region.grown(-ROBOT_RADIUS).contains(place) for id in range(4) for place in places(practice, id))
    assert is_at(practice, (-0.115, -1.885), 1, within=0.05)


def broken(world):
    return world._replace(health=(RobotHealth(1, drives=False),))


def parked(world):
    return world._replace(friends=world.friends[:1], parked=world.friends[1:])


@pytest.mark.parametrize("amend", [broken, parked])
@pytest.mark.parametrize("target", [ZERO, Vec(2.0, 0.0)])
def test_a_robot_that_cannot_drive_is_not_expected_to_make_way(amend, target):
    practice = drill({0: (-2.0, 0.0), 1: ZERO})
    practice.simulator.break_robot(Color.BLUE, 1, "radio_dead")
    practice.blue.amend = amend
    practice.order(Intent(0, target, priority=1), Intent(1, Vec(0.0, 2.0), priority=2))
    practice.run(3.0)
    assert practice.robot().position.distance(target) == pytest.approx(0.23 * (target == ZERO), abs=0.025)
    assert not practice.crashes
    if amend is broken:  # it still gets its commands, so that a recovery shows
        assert practice.blue.commands.robots[1].velocity.y > 0.2


def test_a_robot_goes_round_a_team_mate_that_the_cameras_have_lost():
    practice, target = drill({0: (-2.0, 0.0), 1: ZERO}), Vec(2.0, 0.0)
    practice.simulator.break_robot(Color.BLUE, 1, "unseen")
    assert practice.run(4.0, lambda: len(practice.blue.commands.robots) == 1) < 4.0  # the world has dropped it
    practice.order(Intent(0, target))
    assert practice.run(3.0, lambda: is_at(practice, target)) < 3.0
    assert not practice.crashes


@pytest.mark.parametrize("start", [(-1.2, 0.0), (-3.0, 0.3), (2.0, 1.0)])
def test_a_robot_sets_out_for_a_place_that_standing_opponents_hem_in(start):
    practice = drill({0: start}, {id: polar(angle, 0.25) for id, angle in enumerate((-2.2, -0.7, 0.7, 2.2))})
    practice.order(Intent(0, ZERO, plays_ball=True))
    assert practice.run(6.0, lambda: is_at(practice, ZERO, within=0.05)) < 6.0
    assert all(crash.closing_speed < 0.7 for crash in practice.crashes)


def time_past_marker(distance, **weights):
    """The marker has a tracker and a planner of its own, and wants to be `distance` ahead of our robot."""
    practice, target = drill({0: (-1.0, 0.0)}, {0: (distance - 1.0, 0.0)}), Vec(2.0, 0.0)
    practice.blue.planner.settings.marker = MarkerSettings(**weights)
    practice.add_yellow().coach = lambda world: [Intent(0, foe.position.toward(target, distance)) for foe in world.foes]
    practice.run(0.3)
    practice.order(Intent(0, target))
    time = practice.run(10.0, lambda: is_at(practice, target, within=0.6))
    assert all(crash.closing_speed < 1.0 for crash in practice.crashes)
    return time


def test_a_robot_gets_past_a_marker_that_keeps_between_it_and_its_target():
    assert max(time_past_marker(distance) for distance in (0.21, 0.22, 0.25, 0.35, 0.5)) < 8.0
    assert max(time_past_marker(distance, range=0.0) for distance in (0.21, 0.22)) > 10.0  # by swerving alone


def test_opponents_that_give_no_ground_are_not_pushed():
    ring = {id: polar(id * math.tau / 9, 0.3) for id in range(9)}
    practice = drill({0: ZERO}, ring)
    practice.order(Intent(0, Vec(2.0, 0.0), plays_ball=True))
    practice.run(5.0)
    assert all(practice.robot(id, Color.YELLOW).position.distance(place) < 0.03 for id, place in ring.items())


BUSY = {
    "dropped frames": ({"loss": 0.85}, {}),
    "bunched frames": ({"stall": 0.2}, {}),
    "late commands": ({}, {"delay": 0.2}),
    "all at once": ({"delay": 0.05, "stall": 0.2, "loss": 0.4}, {"delay": 0.05, "stall": 0.15, "loss": 0.3}),
}


@pytest.mark.parametrize("trouble", BUSY)
def test_the_speed_limit_of_stop_holds_on_a_busy_computer(trouble):
    practice = drill({id: (-2.0, id - 2.0) for id in range(5)})
    practice.blue.coach = Errands(practice.field, seed=1)
    practice.vision_link, practice.command_link = (BusyLink(**faults, seed=1) for faults in BUSY[trouble])
    practice.run(3.0)
    practice.blue.game = RUNNING._replace(phase=Phase.STOP)
    practice.run(1.5)  # the rules allow 2 s for braking
    practice.trails.clear()
    practice.run(6.0)
    assert 0.5 < max(practice.trail(id=id)[:, 2].max() for id in range(5)) < rules.STOP_SPEED - 0.1


@pytest.mark.parametrize(("gap", "delay", "speed"), [(1 / 30, 0.1, 1.3), (0.185, 0.1, 1.3 / 1.5), (1 / 60, 0.4, 0.65)])
def test_late_frames_or_commands_lower_the_speed_limit(gap, delay, speed):
    planner, robot, stop = Planner(), Robot(0, ZERO), RUNNING._replace(phase=Phase.STOP)
    for frame in range(30):
        world = World(frame * gap, DIVISION_A, friends=(robot,), delay=delay)
        (command,) = planner.plan(world, stop, Intents(0.0, robots=(Intent(0, Vec(3.0, 0.0)),))).robots
        robot = robot._replace(velocity=command.velocity)
    assert command.velocity.length == pytest.approx(speed, abs=0.01)


def test_a_wrong_velocity_estimate_lifts_no_command_over_the_limit():
    planner, stop = Planner(), RUNNING._replace(phase=Phase.STOP)
    for frame, seen in enumerate([0.0, 1.0, 20.0, 20.0, -9.0, 3.0]):
        world = World(frame / 60, DIVISION_A, friends=(Robot(0, ZERO, velocity=Vec(seen, 0.0)),))
        (command,) = planner.plan(world, stop, Intents(0.0, robots=(Intent(0, Vec(3.0, 0.0)),))).robots
        assert command.velocity.length <= planner.settings.stop_speed + 1e-9


def test_the_team_is_back_at_full_speed_soon_after_the_computer_is():
    practice = drill({0: (-3.0, 0.0)})
    practice.vision_link = BusyLink(loss=0.9)
    practice.run(2.0)
    assert practice.blue.planner.explain().robots[0].held_back_by == "late frames or commands"
    practice.vision_link = BusyLink()
    practice.run(4.0)
    practice.order(Intent(0, Vec(3.0, 0.0)))
    practice.run(1.5)
    assert practice.trail()[:, 2].max() > 3.1
