"""What the planner answers to one world, however odd."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numba.core import event

from planner_node.explanation import RULES
from planner_node.navigator import ROUTERS
from planner_node.planner import Planner
from planner_node.settings import PlannerSettings
from planner_node.zones import Rule
from soccer_core import rules
from soccer_core.drawing import Canvas
from soccer_core.field import DIVISION_A, DIVISION_B
from soccer_core.game import GameState, Phase
from soccer_core.geometry import ZERO, Pose, Vec
from soccer_core.league import Stage, TeamInfo
from soccer_core.models import BallModel, Limits
from soccer_core.orders import Command, Intent, Intents, Kick
from soccer_core.settings import assign, describe
from soccer_core.world import Ball, Robot, World

KEEPER = 5
RUNNING = GameState(Phase.RUNNING, us=TeamInfo(keeper=KEEPER))


def answer(*intents, friends=None, game=RUNNING, planner=None):
    friends = friends or [Robot(each.id, Vec(-1.5, 0.5 * each.id - 1)) for each in intents]
    world = World(0.0, DIVISION_B, Ball(ZERO), tuple(friends))
    return (planner or Planner()).plan(world, game, Intents(0.0, robots=intents)).robots


def test_a_command_is_in_the_body_frame_and_carries_the_last_seen_pose():
    robot = Robot(0, Vec(0.0, 1.0), math.pi / 2, seen=Pose(0.1, 1.0, 1.5), seen_age=0.05)
    (command,) = answer(Intent(0, Vec(2.0, 1.0)), friends=[robot])
    assert command.velocity == pytest.approx((0.0, -3.5 / 60), abs=1e-4)
    assert (command.seen, command.seen_age) == (robot.seen, 0.05)


def test_halt_and_the_emergency_stop_are_obeyed_at_once():
    moving, wish = [Robot(0, Vec(0.0, 1.0), velocity=Vec(3.0, 0.0))], Intent(0, Vec(3.0, 1.0), kick=Kick(3), dribble=1)
    planner = Planner()
    assert answer(wish, friends=moving, game=GameState(Phase.HALT))[0][:5] == Command(0)[:5]
    planner.emergency_stop = True
    assert answer(wish, friends=moving, planner=planner)[0][:5] == Command(0)[:5]
    first, second = planner.stop(), planner.stop()
    assert first.robots == tuple(map(Command, range(16))) and first.emergency_stop
    assert (second.run, second.sequence) == (first.run, first.sequence + 1)


def test_a_kick_is_capped_with_the_robots_own_speed():
    running = [Robot(0, Vec(0.0, 1.0), velocity=Vec(2.0, 0.0))]
    (command,) = answer(Intent(0, velocity=Vec(2.0, 0.0), kick=Kick(math.inf)), friends=running)
    assert command.kick.speed == pytest.approx(rules.TOP_KICK_SPEED - 2.0)


WHO_PLAYS = {
    Phase.RUNNING: {0, 1, 2, KEEPER},
    Phase.OUR_KICKOFF: {1},
    Phase.OUR_PENALTY: {1},
    Phase.OUR_FREE_KICK: {0, 1},
    Phase.OUR_PLACEMENT: {0, 1},
    Phase.THEIR_PENALTY: {KEEPER},
}


@pytest.mark.parametrize("phase", Phase)
def test_only_those_who_may_play_the_ball_kick_or_dribble(phase):
    wishes = [Intent(id, kick=Kick(3.0), dribble=1.0, plays_ball=id < 2, priority=id) for id in (0, 1, 2, KEEPER)]
    friends = [Robot(id, Vec(-1.5, id)) for id in range(3)] + [Robot(KEEPER, Vec(-4.5, 0.0))]
    commands = answer(*wishes, friends=friends, game=RUNNING._replace(phase=phase))
    assert {each.id for each in commands if each.kick} == WHO_PLAYS.get(phase, set())
    assert {each.id for each in commands if each.dribble} == WHO_PLAYS.get(phase, set())


def test_only_the_taker_moves_in_a_shoot_out():
    game = RUNNING._replace(phase=Phase.OUR_PENALTY, stage=Stage.PENALTY_SHOOTOUT)
    taker, other = answer(Intent(0, ZERO, plays_ball=True), Intent(1, Vec(-2.0, 2.0)), game=game)
    assert taker.velocity.length > 0 and other.velocity == ZERO


@pytest.mark.parametrize(
    "nonsense",
    [{"target": Vec(math.nan, 0.0)}, {"velocity": Vec(0.0, math.inf)}, {"heading": math.nan}, {"max_speed": math.nan}],
)
def test_nonsense_means_stop(nonsense):
    assert answer(Intent(0, Vec(1.0, 1.0), kick=Kick(2.0))._replace(**nonsense))[0][:5] == Command(0)[:5]


@pytest.mark.parametrize("limits", [Limits(speed=-1.0), Limits(acceleration=0.0), Limits(spin=math.nan)])
def test_senseless_limits_mean_stop(limits):
    world = World(0.0, DIVISION_B, friends=(Robot(0, ZERO, velocity=Vec(1.0, 0.0)),), limits=limits)
    (command,) = Planner().plan(world, RUNNING, Intents(0.0, robots=(Intent(0, Vec(1.0, 1.0)),))).robots
    assert command[:5] == Command(0)[:5]


def test_routes_trajectories_and_zones_are_drawn():
    canvas = Canvas(["routes", "trajectories", "zones"])
    answer(Intent(2, Vec(2.0, 0.0)), game=RUNNING._replace(phase=Phase.STOP), planner=Planner(canvas=canvas))
    shapes = canvas.take("planner").shapes
    assert {shape.layer for shape in shapes} == canvas.watched
    assert all(DIVISION_B.walls.contains(point) for shape in shapes for point in shape.points)


HELD_BACK = {
    "": (Intent(0, Vec(-1.5, 0.0)), Phase.RUNNING),
    "the referee's halt, or no referee": (Intent(0, Vec(-1.5, 0.0)), Phase.HALT),
    "the speed limit of a stoppage": (Intent(0, Vec(-1.5, 0.0)), Phase.STOP),
    "the 0.5 m from the ball": (Intent(0, Vec(1.0, 0.0)), Phase.THEIR_FREE_KICK),
    "the ball": (Intent(0, Vec(1.0, 0.0), avoid_ball=0.1), Phase.RUNNING),
    "our defense area": (Intent(0, Vec(-4.0, 0.0)), Phase.RUNNING),
    "opponent 3": (Intent(0, Vec(-1.0, 2.0)), Phase.RUNNING),
    "team-mate 1": (Intent(0, Vec(-1.0, -2.0)), Phase.RUNNING),
}


@pytest.mark.parametrize("reason", HELD_BACK)
def test_the_planner_says_what_holds_a_robot_back(reason):
    (intent, phase), planner = HELD_BACK[reason], Planner()
    friends, foes = (Robot(0, Vec(-1.0, 0.0)), Robot(1, Vec(-1.0, -1.0))), (Robot(3, Vec(-1.0, 1.0)),)
    world = World(7.0, DIVISION_B, Ball(ZERO), friends, foes)
    assert planner.explain().robots == ()
    planner.plan(world, RUNNING._replace(phase=phase), Intents(7.0, robots=(intent,)))
    time, (plan, _) = planner.explain()
    assert (time, plan.id, plan.held_back_by) == (7.0, 0, reason) and planner.explain().robots[0] == plan
    if phase is not Phase.HALT:
        end = Vec(-3.38, 0.0) if reason == "our defense area" else intent.target
        assert plan.route[0] == (-1.0, 0.0) and plan.route[-1] == pytest.approx(end, abs=0.002)
        assert min(point.distance(other.position) for point in plan.route for other in (*foes, friends[1])) > 0.18


def test_every_rule_has_words():
    assert set(RULES) == set(Rule)


def test_a_changed_weight_acts_at_once_and_compiles_nothing():
    planner = Planner()
    with event.install_recorder("numba:compile") as compiled:
        for gap in (0.025, 0.2):
            assign(planner.settings, "margin.zone_at_rest", gap)
            answer(Intent(2, Vec(-4.0, 0.0)), planner=planner)
            assert planner.explain().robots[0].route[-1].x == pytest.approx(-3.405 + gap, abs=0.002)
    assert not compiled.buffer


def test_every_router_can_be_chosen():
    assert next(each.choices for each in describe(PlannerSettings()) if each.name == "router") == tuple(ROUTERS)


numbers = st.floats(-7, 7) | st.integers(-3, 3) | st.floats()
vectors = st.builds(Vec, numbers, numbers)
ids = st.integers(-1, 3) | st.sampled_from([KEEPER, 16])
robots = st.lists(st.builds(Robot, ids, vectors, numbers, vectors, numbers), max_size=4).map(tuple)
fields, balls = st.sampled_from([DIVISION_A, DIVISION_B]), st.none() | st.builds(Ball, vectors, vectors)
limits = st.just(Limits()) | st.builds(Limits, numbers, numbers)
worlds = st.builds(World, st.floats(0, 0.1) | numbers, fields, balls, robots, robots, st.just(BallModel()), limits)
games = st.builds(RUNNING._replace, phase=st.sampled_from(Phase), placement=st.none() | vectors, barred=st.none() | ids)
kicks, maybe = st.none() | st.builds(Kick, numbers), st.none() | numbers
intents = st.builds(
    Intent, ids, st.none() | vectors, vectors, maybe, numbers, maybe, kicks, numbers, numbers, st.booleans()
)


@settings(max_examples=100)
@given(worlds, games, st.lists(intents, max_size=5), st.sampled_from(list(ROUTERS)))
def test_no_input_raises_compiles_or_gives_a_senseless_command(world, game, wishes, router):
    planner = Planner()
    planner.settings.router = router
    with event.install_recorder("numba:compile") as compiled:
        for frame in range(3):
            later = world._replace(time=world.time + frame / 60)
            for command in planner.plan(later, game, Intents(0.0, robots=tuple(wishes))).robots:
                assert command.velocity.is_finite and math.isfinite(command.spin) and 0 <= command.dribble <= 1
                assert command.kick is None or 0 < command.kick.speed < rules.BALL_SPEED
    assert not compiled.buffer
