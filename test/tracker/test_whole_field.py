"""The practice region, and spare robots beside the field."""

import pytest

from rigs.tracker.rig import TrackerRig
from simulator_node.settings import SimulatorSettings
from soccer_core.game import GameState, Phase
from soccer_core.geometry import Rect, Vec
from soccer_core.league import Color
from soccer_core.orders import Command
from soccer_core.settings import BadInput, assign
from soccer_core.vision import BallDetection
from soccer_match.scene import Scene
from soccer_ros import graph
from tracker_node.settings import TrackerSettings, parse_region


def ids(robots):
    return [each.id for each in robots]


def playing(places, division="B", own=None, phase=Phase.RUNNING):
    rig = TrackerRig(SimulatorSettings(division=division), own=own)
    rig.tracker.set_game(GameState(phase))
    for id, place in places.items():
        rig.simulator.place_robot(Color.BLUE, id, Vec(*place))
    return rig


def test_what_lies_outside_the_region_is_not_seen():
    rig = playing({0: (-2.0, 0.0), 1: (2.0, 0.0)}, own=TrackerSettings(region="-4.5,-3,-0.5,2"))
    rig.simulator.place_robot(Color.YELLOW, 0, Vec(-2.0, 2.5))
    rig.tamper = lambda frame: [frame._replace(balls=(BallDetection(Vec(3.0, 1.0)), *frame.balls))]
    world = rig.run(0.5)[-1].world
    assert (ids(world.friends), world.foes, world.ball, world.region) == ([0], (), None, Rect(-4.5, -3, -0.5, 2))
    rig.simulator.place_ball(Vec(-3.0, 1.0))
    rig.tracker.set_game(GameState(flipped=True))
    world = rig.run(0.5)[-1].world
    assert world.ball.position.distance(Vec(3.0, -1.0)) < 0.05 and world.region == Rect(0.5, -2, 4.5, 3)
    assign(rig.tracker.settings, "region", "")
    world = rig.run(0.5)[-1].world
    assert (ids(world.friends), ids(world.foes), world.region) == ([0, 1], [0], None)


@pytest.mark.parametrize("text", ["-4.5,-3,0,3", "[-4.5, -3.0, 0.0, 3.0]", " -4.5 -3 0 3 ", "−4.5;−3;0;3,"])
def test_a_region_is_read_as_people_write_it(text):
    assert parse_region(text) == Rect(-4.5, -3.0, 0.0, 3.0)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("-4,5,-3,0,3", "four numbers"),
        ("left", "four"),
        ("-4500,-3000,0,3000", "metres"),
        ("0,0,nan,1", "metres"),
        ("0,-3,-4,3", "XMIN"),
    ],
)
def test_a_bad_region_is_refused_with_its_cause(text, cause):
    with pytest.raises(BadInput, match=cause):
        assign(TrackerSettings(), "region", text)


def test_the_launch_argument_reaches_the_tracker_or_is_refused():
    (tracker,) = [each for each in graph.team({"region": "-4.5,-3,0,3"}) if each.name == "tracker"]
    assert "-4.5,-3,0,3" in " ".join(tracker.command)
    with pytest.raises(BadInput, match="four numbers"):
        graph.team({"region": "1,2,3"})


def test_a_spare_is_parked_and_joins_as_soon_as_it_is_put_on_the_field():
    rig = playing({0: (-2.0, 0.0), 1: (1.0, 3.2), 2: (-4.58, 0.2)})
    world = rig.run(0.5)[-1].world
    assert (ids(world.friends), ids(world.parked)) == ([0, 2], [1]), "a robot in a goal is no spare"
    rig.simulator.place_robot(Color.BLUE, 1, Vec(1.0, 2.9))
    rig.simulator.place_robot(Color.BLUE, 0, Vec(0.0, -3.2))
    world = rig.run(0.2)[-1].world
    assert (ids(world.friends), ids(world.parked)) == ([1, 2], [0])


def test_a_ball_that_rolls_to_a_spare_does_not_wake_it():
    rig = playing({0: (-2.0, 0.0), 1: (1.0, 3.2)})
    rig.run(1.2)
    rig.simulator.place_ball(Vec(1.3, 3.2))
    assert all(ids(world.friends) == [0] for world, _ in rig.run(0.5))


@pytest.mark.parametrize("phase", [Phase.RUNNING, Phase.OUR_PLACEMENT, Phase.HALT])
def test_a_robot_that_drove_over_the_line_stays_in_play_though_it_rests_or_is_hidden(phase):
    rig = playing({0: (1.0, 2.7)})
    rig.orders[0] = Command(0, Vec(0.0, 1.0))
    rig.run(0.8)
    rig.orders[0] = Command(0)
    rig.tracker.set_game(GameState(phase))
    assert all(ids(world.friends) == [0] for world, _ in rig.run(3.5))
    rig.tamper = lambda frame: [frame._replace(blue=())]
    assert not rig.run(1.7)[-1].world.friends
    rig.tamper = lambda frame: [frame]
    (robot,) = rig.run(0.2)[-1].world.friends
    assert robot.position.y > 3.15


def test_a_robot_that_is_fetching_the_ball_as_the_tracker_starts_is_in_play():
    rig = playing({0: (1.0, 3.2), 1: (-2.0, 0.0)})
    rig.simulator.place_ball(Vec(1.3, 3.2))
    assert ids(rig.run(1.5)[-1].world.friends) == [0, 1]


def test_a_robot_that_is_carried_off_in_a_halt_is_parked():
    rig = playing({0: (1.0, 2.7)}, phase=Phase.HALT)
    rig.run(2.2)
    rig.orders[0] = Command(0, Vec(0.0, 0.6))
    assert ids(rig.run(1.2)[-1].world.parked) == [0]


@pytest.mark.parametrize(("ball", "parked"), [((0.0, 0.0), [0]), ((-6.45, 2.3), [])])
def test_a_robot_that_rests_in_the_substitution_area_is_parked_unless_the_ball_is_there(ball, parked):
    rig = playing({0: (-5.8, 2.0)}, division="A")
    rig.simulator.place_ball(Vec(*ball))
    rig.orders[0] = Command(0, Vec(-1.0, 0.0))
    assert not any(world.parked for world, _ in rig.run(1.0))
    rig.orders[0] = Command(0)
    assert ids(rig.run(3.2)[-1].world.parked) == parked


def test_the_team_does_not_drive_its_spare():
    scene = Scene(ball=(0.5, 2.0), blue={0: (-4.2, 0.0), 1: (-2.0, 0.0), 2: (0.5, 3.2)})
    scene.play(1.5, always=[lambda each: each.robot(2).position.distance(Vec(0.5, 3.2)) < 0.01])
    assert scene.robot(1).position.x > -1.5
