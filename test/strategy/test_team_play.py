"""The whole team, in each state of the game."""

from random import Random

import hypothesis
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planner_node.planner import Planner
from simulator_node.autoref.events import Kind
from soccer_core.field import DIVISION_A, DIVISION_B
from soccer_core.game import GameState, Phase
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color, TeamInfo
from soccer_core.parameter_files import configured
from soccer_core.world import Ball, BallState, Robot, World
from soccer_match.checks import goal, happens, never, no_foul, no_goal_against
from soccer_match.scene import Scene
from strategy_node.playbook import play
from strategy_node.plays.idle import Idle
from strategy_node.roles import Keeper
from strategy_node.settings import StrategySettings
from strategy_node.strategy import Strategy

BLUE = {0: (-4.2, 0.0), 1: (-3.0, 0.5), 2: (-1.5, -1.0), 3: (-1.0, 1.5), 4: (-1.0, -2.0), 5: (-0.8, 0.0)}
YELLOW = {id: (-x, -y) for id, (x, y) in BLUE.items()}
KEEPER_ONLY = [play(*Phase)(lambda view: [Keeper(), *(Idle() for _ in view.friends)])]
CLEAN = [no_foul, no_goal_against, never(happens(Kind.RESTART_TIMEOUT))]

numbers = st.floats(-7, 7)
vectors = st.builds(Vec, numbers, numbers)
robots = st.tuples(st.integers(0, 15), vectors, numbers, vectors, numbers, st.booleans()).map(lambda row: Robot(*row))
teams = st.lists(robots, max_size=11, unique_by=lambda robot: robot.id).map(lambda team: tuple(sorted(team)))
balls = st.tuples(vectors, vectors, st.sampled_from(BallState), st.sampled_from([0.0, 9.0]))
balls = st.none() | balls.map(lambda row: Ball(*row[:3], unseen=row[3]))
worlds = st.tuples(st.sampled_from([DIVISION_A, DIVISION_B]), balls, teams, teams).map(lambda row: World(0.0, *row))


@pytest.mark.parametrize("playbook", ["default", "classic", "rush", "bus", "press", "idle"])
@settings(max_examples=25, phases=[hypothesis.Phase.generate])  # shrinking a whole world takes minutes
@given(worlds, st.integers(0, 15), st.integers(0, 11), st.none() | vectors)
def test_every_robot_gets_a_sound_intent_in_every_phase(playbook, world, keeper, allowed, placement):
    strategy = Strategy(StrategySettings(playbook=playbook))
    for cycle, phase in enumerate(Phase):
        game = GameState(phase, us=TeamInfo(keeper=keeper, max_robots=allowed), placement=placement)
        intents = strategy.decide(world._replace(time=cycle / 60), game).robots
        assert not strategy.trouble
        assert [intent.id for intent in intents] == [robot.id for robot in world.friends]
        assert all((intent.target or intent.velocity).is_finite for intent in intents)


@pytest.mark.parametrize("phase", [Phase.RUNNING, Phase.STOP, Phase.THEIR_FREE_KICK])
def test_noise_alone_never_swaps_roles(phase):
    # These robots never move, which the check of progress would rightly answer by swapping roles.
    settings = configured(StrategySettings, {"progress.timeout": 30})
    random, strategy, line_ups = Random(0), Strategy(settings), set()

    def seen(x, y):
        return Vec(random.gauss(x, 0.003), random.gauss(y, 0.003))

    mirrored = [(-4.3, 0.0), (-3.0, 1.0), (-3.0, -1.0), (-1.0, 1.0), (-1.0, -1.0), (-2.0, 0.0)]
    for cycle in range(200):
        friends = tuple(Robot(id, seen(x, y)) for id, (x, y) in enumerate(mirrored))
        foes = tuple(Robot(id, seen(x + 3.0, 2 * y)) for id, (x, y) in enumerate(mirrored))
        intents = strategy.decide(World(cycle / 60, DIVISION_B, Ball(seen(0.5, 0.0)), friends, foes), GameState(phase))
        if cycle >= 10:  # two opponents stand right on the line from which they are marked, so that latches once
            line_ups.add(tuple(intent.role for intent in intents.robots))
    assert len(line_ups) == 1


@pytest.mark.parametrize("way", [[4.65] * 25, [4.65] * 3 + [4.3] * 22], ids=["stays out", "bounces back"])
def test_a_ball_that_has_left_the_field_is_fetched_only_if_no_whistle_comes(way):
    strategy, friends = Strategy(), (Robot(1, Vec(4.0, -2.0)),)
    worlds = (World(time / 10, DIVISION_B, Ball(Vec(x, -2.0)), friends) for time, x in enumerate(way))
    intents = [strategy.decide(world, GameState(Phase.RUNNING)).robots[0] for world in worlds]
    assert intents[0].target.x < 4.0 and not any(each.plays_ball for each in intents[:19]) and intents[-1].plays_ball


def test_a_forward_leaves_the_target_of_the_pass_to_the_receiver():
    friends = (
        Robot(1, Vec(1.1, -1.0), has_ball=True),
        Robot(2, Vec(2.6, 1.0)),
        Robot(3, Vec(-3.0, 0.0)),
        Robot(4, Vec(0.0, 0.0)),
    )
    foes = (Robot(0, Vec(4.4, 0.0)), Robot(1, Vec(2.0, -0.8)))
    world = World(0.0, DIVISION_B, Ball(Vec(1.2, -1.0)), friends, foes)
    targets = {intent.role: intent.target for intent in Strategy().decide(world, GameState(Phase.RUNNING)).robots}
    assert targets["forward"].distance(targets["receiver"]) > 0.9


def test_our_kickoff_is_passed_to_a_team_mate():
    scene = Scene(blue=BLUE, yellow=YELLOW, call=Call.PREPARE_KICKOFF_BLUE, opponent="idle")
    scene.play(seconds=3, always=CLEAN)
    scene.give(Call.NORMAL_START)
    scene.play(seconds=6, always=CLEAN, until=happens(Kind.PASS_ARRIVED))


@pytest.mark.parametrize("ball", [(4.3, 2.8), (0.5, -2.8), (-3.5, 2.8)], ids=["corner", "touch line", "goal kick"])
def test_our_free_kick_is_passed_with_one_touch(ball):
    scene = Scene(ball, BLUE, YELLOW | {0: (4.4, 0.4)}, call=Call.DIRECT_FREE_BLUE, opponent=KEEPER_ONLY)
    scene.play(seconds=9, always=CLEAN, until=happens(Kind.PASS_ARRIVED))


def test_a_lone_keeper_takes_our_free_kick():
    scene = Scene((0.0, 1.0), {7: (-2.0, 0.0)}, keeper=7, call=Call.DIRECT_FREE_BLUE)
    scene.play(seconds=6, always=CLEAN, until=goal)


def test_the_ball_leaves_before_the_receiver_arrives():
    wall = {0: (4.3, 0.0), 1: (0.6, 0.0), 2: (1.2, -1.0)}
    scene = Scene((0.0, 0.0), {1: (-0.3, 0.0), 2: (-0.5, 2.0)}, wall, opponent=KEEPER_ONLY)
    scene.play(seconds=4, until=happens(Kind.PASS))
    at_kick = scene.robot(2)
    scene.play(seconds=2, until=happens(Kind.PASS_ARRIVED))
    assert at_kick.velocity.length > 0.3
    assert at_kick.position.distance(scene.robot(2).position) > 0.15


@pytest.mark.parametrize("division", ["A", "B"])
def test_a_penalty_is_scored_against_a_standing_keeper(division):
    mark, line = {"A": (-2.0, 6.0), "B": (-1.5, 4.5)}[division]
    blue = {0: (0.3 - line, 0.0), 1: (mark - 0.8, 0.3), 2: (mark - 1.5, 1.0)}
    scene = Scene((mark, 0.0), blue, {0: (line - 0.05, 0.0)}, call=Call.PREPARE_PENALTY_BLUE, division=division)
    scene.play(seconds=2.5, always=CLEAN)
    scene.give(Call.NORMAL_START)
    scene.play(seconds=10, always=CLEAN, until=goal)


def test_our_keeper_comes_out_and_stops_most_penalties():
    def is_saved(seed):
        scene = Scene(
            (1.5, 0.0),
            {0: (-4.4, 0.0)},
            {1: (1.8, 0.0)},
            call=Call.PREPARE_PENALTY_YELLOW,
            opponent="default",
            seed=seed,
        )
        scene.play(seconds=2)
        scene.give(Call.NORMAL_START)
        scene.play(seconds=7)
        return scene.referee.score[Color.YELLOW] == 0

    assert sum(map(is_saved, range(5))) >= 3


def test_we_line_up_for_their_penalty():
    scene = Scene((1.5, 0.0), BLUE, {1: (1.7, 0.0)}, call=Call.PREPARE_PENALTY_YELLOW)
    scene.play(seconds=7, always=CLEAN)
    assert scene.robot(0).position.x == pytest.approx(-4.5, abs=0.09)
    assert all(scene.robot(id).position.x > 2.6 for id in range(1, 6))


def test_a_marked_placer_still_gets_to_the_ball():
    blue = {0: (-4.4, 0.1), 1: (-3.4, 0.7), 2: (2.7, -1.4), 3: (2.0, 0.4), 4: (1.7, 2.8), 5: (3.5, 0.1)}
    yellow = {0: (4.4, 0.2), 1: (2.1, 1.3), 2: (3.4, 1.0), 3: (2.9, -0.7), 4: (2.2, 2.0), 5: (3.6, 1.1)}
    scene = Scene((3.75, 2.09), blue, yellow, call=Call.BALL_PLACEMENT_BLUE, placement=(0.5, 2.8), opponent="default")
    scene.play(seconds=12, always=CLEAN, until=lambda scene: any(each.color is Color.BLUE for each in scene.touched))


def test_we_clear_the_lane_of_their_placement():
    scene = Scene((-2.0, 0.0), BLUE, call=Call.BALL_PLACEMENT_YELLOW, placement=(1.0, 0.0))
    scene.play(seconds=5, always=CLEAN)


@pytest.mark.parametrize(
    ("robot", "ball", "target"),
    [
        ((4.02, 3.18), (4.15, 3.25), (3.5, 2.8)),
        ((0.6, -3.15), (1.5, -3.2), (-0.5, -2.8)),
        ((4.65, 3.15), (4.4, 3.1), (4.3, 2.8)),
    ],
)
def test_a_robot_between_the_wall_and_their_placement_gets_clear(robot, ball, target):
    scene = Scene(
        ball, {1: robot}, {1: (target[0], target[1] * 0.9)}, call=Call.BALL_PLACEMENT_YELLOW, placement=target
    )
    scene.play(seconds=4, always=CLEAN)


def test_a_robot_with_the_ball_wedged_in_it_leaves_their_placement_without_spinning():
    robot = Robot(1, Vec(4.01, 3.19), heading=2.12, has_ball=True)
    world = World(0.0, DIVISION_B, Ball(Vec(3.95, 3.21), state=BallState.HELD), (robot,))
    game, strategy, planner = GameState(Phase.THEIR_PLACEMENT, placement=Vec(3.5, 2.8)), Strategy(), Planner()
    for cycle in range(10):
        world = world._replace(time=cycle / 60)
        (command,) = planner.plan(world, game, strategy.decide(world, game)).robots
    assert command.velocity.length > 0.3
    assert command.spin == 0


def test_after_a_card_one_robot_drives_to_the_substitution_zone():
    scene = Scene((2.0, -1.0), BLUE, call=Call.STOP)
    scene.play(seconds=0.2)
    for _ in range(3):
        scene.referee.roster.count_foul(Color.BLUE, played=0.0)
    scene.play(seconds=8, always=[no_foul], until=happens(Kind.ROBOT_OFF))


def test_play_goes_on_while_robots_come_and_go():
    scene = Scene((1.0, 1.0), {15: (-4.2, 0.0), 9: (0.0, 0.0)}, keeper=15)
    scene.play(seconds=0.3)
    scene.simulator.remove_robot(Color.BLUE, 9)
    scene.simulator.place_robot(Color.BLUE, 12, Vec(0.0, -2.5))
    scene.play(seconds=8, always=CLEAN, until=goal)
