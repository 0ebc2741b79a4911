"""The team plays on when robots break, stall, or find the ball where there is no room."""

import pytest

from rigs.strategy import odd_situations
from rigs.strategy.broken import ALLOWED_DELAY, open_goal, time_to_goal
from simulator_node.autoref.events import Kind
from soccer_core.faults import RobotFault
from soccer_core.field import BALL_RADIUS, DIVISION_B
from soccer_core.game import GameState, Phase
from soccer_core.geometry import ZERO, Rect, Vec
from soccer_core.health import RobotHealth
from soccer_core.league import Call, TeamInfo
from soccer_core.world import Ball, Robot, World
from soccer_match.checks import goal, happens, never, no_foul, no_goal_against, touches_ball
from soccer_match.scene import Scene
from strategy_node.strategy import Strategy

TEAM = {0: (-4.2, 0.0), 1: (0.6, 0.2), 2: (-0.8, -1.2), 3: (-1.5, 1.5)}
ROBOTS = tuple(Robot(id, Vec(*place)) for id, place in TEAM.items())
WORLD = World(0.0, DIVISION_B, Ball(Vec(1.3, 0.5)), ROBOTS, (Robot(0, Vec(4.3, 0.0)), Robot(1, Vec(2.0, 0.4))))
RUNNING = GameState(Phase.RUNNING)


def roles(intents):
    return {intent.id: intent.role for intent in intents.robots}


def declared(**lacks):
    return {"tracker": {f"health.{name}": ids for name, ids in lacks.items()}}


@pytest.fixture(scope="module")
def time_without_it():
    return time_to_goal(open_goal(1, None))


@pytest.mark.parametrize("fault", RobotFault)
def test_a_fault_on_the_nearest_robot_costs_little_more_than_its_absence(fault, time_without_it):
    assert time_to_goal(open_goal(1, fault)) <= time_without_it + ALLOWED_DELAY


def test_a_robot_that_drives_again_gets_its_job_back():
    scene = Scene((1.3, 0.5), {0: TEAM[0], 1: TEAM[1]}, faults={1: "wheels_blocked"})
    scene.play(seconds=2, until=lambda scene: scene.intents[1].role == "broken")
    scene.repair_robot(1)
    scene.play(seconds=5, until=goal)


def test_a_robot_that_cannot_kick_defends_and_takes_no_restart():
    scene = Scene((1.3, 0.5), TEAM, call=Call.DIRECT_FREE_BLUE, parameters=declared(no_kicker="1"))
    scene.play(seconds=0.5, eventually=[lambda scene: scene.intents[1].role == "wall"])
    scene.play(seconds=6, always=[no_foul, never(touches_ball(1))], until=goal)


def test_a_keeper_that_cannot_kick_dribbles_the_ball_out_of_its_area():
    scene = Scene((-4.0, 0.3), TEAM, parameters=declared(no_kicker="0"))
    scene.play(8, always=[no_foul, no_goal_against], until=lambda s: not DIVISION_B.our_area.contains(s.ball.position))


@pytest.mark.parametrize("fault", ["sensor_stuck_off", "sensor_stuck_on"])
def test_the_ball_is_placed_by_sight(fault):
    scene = Scene((1.3, 0.5), {1: TEAM[1]}, call=Call.BALL_PLACEMENT_BLUE, placement=(2.0, -1.0), faults={1: fault})
    scene.play(seconds=15, until=happens(Kind.PLACEMENT_DONE))


def test_the_ball_is_placed_from_a_corner_of_the_walls():
    walls = DIVISION_B.walls.grown(-BALL_RADIUS)
    scene = Scene(
        (-walls.max_x, -walls.max_y), {1: (-3.8, -2.5)}, call=Call.BALL_PLACEMENT_BLUE, placement=(-4.3, -2.8)
    )
    scene.play(seconds=10, until=happens(Kind.PLACEMENT_DONE))


def test_a_restart_is_taken_by_a_forced_kick_with_one_touch():
    lacks = declared(no_ball_sensor="1")
    scene = Scene(
        (1.3, 0.5), {1: TEAM[1]}, call=Call.DIRECT_FREE_BLUE, parameters=lacks, faults={1: "sensor_stuck_off"}
    )
    scene.play(seconds=5, always=[no_foul], until=goal)


@pytest.mark.parametrize("ball", [(-4.42, -0.52), (-4.47, 0.43), (-4.45, 0.62)])
def test_the_keeper_clears_a_ball_from_beside_a_post(ball):
    scene = Scene(ball, TEAM)
    scene.play(8, always=[no_foul, no_goal_against], until=lambda s: not DIVISION_B.our_area.contains(s.ball.position))


def test_a_stalled_job_goes_to_another_robot_even_with_health_off():
    blind = {"tracker": {"health.enabled": False}}
    Scene((1.3, 0.5), TEAM, parameters=blind, faults={1: "wheels_blocked"}).play(seconds=9, until=goal)


def test_after_a_card_a_robot_that_can_drive_leaves():
    card = GameState(Phase.RUNNING, us=TeamInfo(max_robots=3))
    assert roles(Strategy().decide(WORLD, card))[2] == "leave"
    given = roles(Strategy().decide(WORLD._replace(health=(RobotHealth(2, drives=False),)), card))
    assert (given[2], given[3]) == ("broken", "leave")


def test_a_robot_that_is_driven_by_hand_gets_no_role():
    assert roles(Strategy().decide(WORLD, RUNNING, manual=(1,))).keys() == {0, 2, 3}


def test_an_unseen_robot_stops_unless_all_are_unseen():
    stale = [robot._replace(seen_age=0.5) for robot in ROBOTS]
    one = Strategy().decide(WORLD._replace(friends=(ROBOTS[0], stale[1], *ROBOTS[2:])), RUNNING)
    assert (one.robots[1].role, one.robots[1].target, one.robots[1].velocity) == ("unseen", None, ZERO)
    assert "unseen" not in roles(Strategy().decide(WORLD._replace(friends=tuple(stale), foes=()), RUNNING)).values()


def test_passes_and_openings_stay_in_the_practice_region():
    region, strategy = Rect(-4.8, 0.0, 4.8, 3.3), Strategy()
    intents = strategy.decide(WORLD._replace(region=region), RUNNING).robots
    targets = [each.target for each in intents if each.role in ("forward", "receiver")]
    assert targets and all(map(region.contains, targets))


def test_the_options_that_were_weighed_can_be_read():
    strategy = Strategy()
    role = roles(strategy.decide(WORLD, RUNNING))[1]
    chaser = strategy.explain().robots[1]
    assert chaser.skill.startswith("kick_to > ")
    assert [option.name for option in chaser.options if option.chosen] == [role]
    assert max(chaser.options, key=lambda option: option.score).chosen


@pytest.mark.parametrize("seed", [*range(0, 24, 2), 109, 161, 199, 2015, 2212, 3126, 6155])
def test_an_odd_situation_brings_no_stall_and_no_foul(seed):
    assert odd_situations.play(seed)[1] == ""
