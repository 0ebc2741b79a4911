"""What the built-in cameras and radio get wrong, and by how much."""

import math
from collections import defaultdict
from statistics import fmean, pstdev

import pytest

from simulator_node.settings import SimulatorSettings
from simulator_node.simulator import Simulator
from soccer_core.geometry import Vec
from soccer_core.league import Color
from soccer_core.orders import Command, Commands
from soccer_core.parameter_files import configured


def field(preset, seed=0, **vision):
    values = {f"vision.{name}": value for name, value in vision.items()} | {"preset": preset}
    return Simulator(configured(SimulatorSettings, values), seed)


def test_a_value_overrides_its_preset():
    settings = field("harsh", cameras=8).settings
    assert (settings.vision.cameras, settings.vision.delay, settings.carpet.published) == (8, 0.06, False)


def test_realistic_noise_delay_and_misses():
    simulator = field("realistic")
    simulator.place_robot(Color.BLUE, 3, Vec(-3.0, 1.0), 1.0)
    pictures = [each for each in simulator.advance(30.0) if each.camera == 0]
    seen = [each.blue[0] for each in pictures if each.blue]
    assert len(pictures) == pytest.approx(1800, abs=8)
    assert len(seen) / len(pictures) == pytest.approx(0.98, abs=0.01)
    assert pstdev(each.position.x for each in seen) == pytest.approx(0.0013, rel=0.1)
    assert pstdev(each.heading for each in seen) == pytest.approx(0.01, rel=0.1)
    assert fmean(each.position.distance(Vec(-3.0, 1.0)) for each in seen) == pytest.approx(0.02, abs=0.001)
    assert fmean(each.received - each.captured for each in pictures) == pytest.approx(0.0355, abs=0.0005)
    assert any(ball.position.length > 1 for each in pictures for ball in each.balls)


@pytest.mark.parametrize("count", range(1, 9))
def test_cameras_cover_the_field_and_overlap(count):
    simulator = field("ideal", cameras=count)
    witnesses = []
    for place in [Vec(x * 0.475, y * 1.6) for x in range(-10, 11) for y in range(-2, 3)]:
        simulator.place_ball(place)
        witnesses.append(len({each.camera for each in simulator.advance(0.02) if each.balls}))
    assert len(simulator.geometry.cameras) == count
    assert min(witnesses) == 1 and max(witnesses) >= min(count, 2)


def test_harsh_cameras_keep_their_own_time():
    clocks = defaultdict(list)
    pictures = field("harsh").advance(2.0)
    for each in pictures:
        clocks[each.camera].append(each.captured - each.received)
    assert len({round(fmean(offsets)) for offsets in clocks.values()}) == 4
    assert [each.received for each in pictures] == sorted(each.received for each in pictures)


@pytest.mark.parametrize(("heading", "visible"), [(0.0, False), (math.pi, True)])
def test_a_robot_hides_the_ball_on_its_far_side(heading, visible):
    simulator = field("ideal", occlusion=True)
    simulator.place_robot(Color.BLUE, 0, Vec(3.0, 0.0), heading)
    simulator.place_ball(Vec(3.0 + 0.097 * math.cos(heading), 0.0))
    assert bool(simulator.advance(0.02)[0].balls) == visible


def test_a_flying_ball_appears_where_the_camera_projects_it():
    simulator = field("ideal")
    simulator.place_ball(Vec(2.0, 1.0), height=1.0)
    picture = simulator.advance(1 / 60)[0]
    assert picture.balls[0].position == pytest.approx(Vec(2.0, 1.0) * (4 / 3), abs=0.01)


def test_the_published_ball_model_is_only_roughly_right():
    model = field("realistic").geometry.ball_model
    assert model.roll != 0.32 and model.roll == pytest.approx(0.32, rel=0.1)
    assert field("harsh").geometry.ball_model is None


def test_the_radio_loses_some_replies():
    simulator = field("realistic")
    simulator.place_robot(Color.BLUE, 0, Vec(-0.097, 0.0))
    simulator.advance(0.01)
    replies = [simulator.command(Color.BLUE, Commands(0, 0, (Command(0),))) for _ in range(2000)]
    assert replies.count(None) == pytest.approx(200, abs=40)
    assert all(robot.has_ball for reply in replies if reply for robot in reply.robots)


def test_in_a_pause_only_the_cameras_go_on():
    simulator = field("ideal")
    simulator.place_ball(Vec(0.0, 0.0), Vec(1.0, 0.0))
    pictures = simulator.stand_still(0.51)
    assert simulator.time == 0 and {each.balls[0].position for each in pictures} == {(0, 0)}
    assert [each.captured for each in pictures] == pytest.approx([frame / 60 for frame in range(1, 31)])


def test_the_seed_decides_the_noise():
    first, again, other = (field("harsh", seed).advance(0.5) for seed in (1, 1, 2))
    assert first == again != other
