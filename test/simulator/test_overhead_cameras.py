"""What the built-in cameras and radio get wrong, and by how much."""

import math
from collections import defaultdict
from itertools import pairwise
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
    simulator = field("realistic", outliers=0.0)
    simulator.place_robot(Color.BLUE, 3, Vec(-3.0, 1.0), 1.0)
    camera_frames = [each for each in simulator.advance(30.0) if each.camera == 0]
    seen = [each.blue[0] for each in camera_frames if each.blue]
    assert len(camera_frames) == pytest.approx(1800, abs=8)
    assert len(seen) / len(camera_frames) == pytest.approx(0.98, abs=0.01)
    assert pstdev(each.position.x for each in seen) == pytest.approx(0.0013, rel=0.1)
    assert pstdev(each.heading for each in seen) == pytest.approx(0.01, rel=0.1)
    assert fmean(each.position.distance(Vec(-3.0, 1.0)) for each in seen) == pytest.approx(0.02, abs=0.001)
    assert fmean(each.received - each.captured for each in camera_frames) == pytest.approx(0.0355, abs=0.0005)
    assert any(ball.position.length > 1 for each in camera_frames for ball in each.balls)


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
    camera_frames = field("harsh").advance(2.0)
    for each in camera_frames:
        clocks[each.camera].append(each.captured - each.received)
    assert len({round(fmean(offsets)) for offsets in clocks.values()}) == 4
    assert [each.received for each in camera_frames] == sorted(each.received for each in camera_frames)


@pytest.mark.parametrize(("heading", "visible"), [(0.0, False), (math.pi, True)])
def test_a_robot_hides_the_ball_on_its_far_side(heading, visible):
    simulator = field("ideal", occlusion=True)
    simulator.place_robot(Color.BLUE, 0, Vec(3.0, 0.0), heading)
    simulator.place_ball(Vec(3.0 + 0.097 * math.cos(heading), 0.0))
    assert bool(simulator.advance(0.02)[0].balls) == visible


def test_a_flying_ball_appears_where_the_camera_projects_it():
    simulator = field("ideal")
    simulator.place_ball(Vec(2.0, 1.0), height=1.0)
    camera_frame = simulator.advance(1 / 60)[0]
    assert camera_frame.balls[0].position == pytest.approx(Vec(2.0, 1.0) * (4 / 3), abs=0.01)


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
    camera_frames = simulator.stand_still(0.51)
    assert simulator.time == 0 and {each.balls[0].position for each in camera_frames} == {(0, 0)}
    assert [each.captured for each in camera_frames] == pytest.approx([frame / 60 for frame in range(1, 31)])


def test_the_seed_decides_the_noise():
    first, again, other = (field("harsh", seed).advance(0.5) for seed in (1, 1, 2))
    assert first == again != other


def test_harsh_cameras_run_at_30_to_100_hz_and_publish_a_wrong_height():
    simulators = [field("harsh", seed) for seed in range(10)]
    rates = [1 / camera.period for simulator in simulators for camera in simulator.cameras]
    assert 30 <= min(rates) < 38 and 92 < max(rates) <= 100
    heights = [camera.height for camera in field("harsh", mount_error=0.0).geometry.cameras]
    assert [abs(height - 4.0) for height in heights] == pytest.approx([0.4] * 4)


def rolling_past(**vision):
    """The frames of one camera with only these faults, and the true x of a fast ball at each one's stamp."""
    simulator = field("ideal", **vision)
    simulator.place_ball(Vec(-4.0, 1.0), Vec(4.0, 0.0), rolling=True)
    frames = simulator.advance(2.0)
    return frames, [-4.0 + (4.0 - 0.16 * each.captured) * each.captured for each in frames]


@pytest.mark.parametrize(("fault", "value"), [("stamp_noise", 0.002), ("shutter_noise", 0.002), ("exposure", 0.007)])
def test_timing_errors_and_blur_lie_along_the_path(fault, value):
    frames, true_x = rolling_past(**{fault: value})
    seen = [(each.balls[0].position, x) for each, x in zip(frames, true_x, strict=True) if each.balls]
    assert 0.002 < pstdev(place.x - x for place, x in seen) < 0.014
    assert pstdev(place.y for place, _ in seen) < 1e-9


def test_a_repeated_frame_has_a_new_number_and_the_old_image():
    frames, _ = rolling_past(repeated_frames=0.2)
    assert sum(a.balls == b.balls and b.frame == a.frame + 1 for a, b in pairwise(frames)) == pytest.approx(24, abs=10)


def test_the_lens_error_grows_toward_the_edge():
    simulator, errors = field("ideal", lens_error=0.04, overlap=0.0), []
    for place in (Vec(2.35, 1.6), Vec(4.7, 3.2)):
        simulator.place_ball(place)
        errors.append(simulator.advance(0.02)[0].balls[0].position.distance(place))
    assert errors == pytest.approx([0.04 / 8, 0.04], rel=0.1)


def test_noise_has_heavy_tails_and_ids_are_swapped():
    simulator = field("ideal", robot_noise=0.001, outliers=0.05, swapped_ids=2.0)
    for id in (0, 1):
        simulator.place_robot(Color.BLUE, id, Vec(id + 1.0, 0.0))
    seen = [robot for each in simulator.advance(10.0) for robot in each.blue]
    assert 10 < sum(abs(each.position.y) > 0.005 for each in seen) < 50
    assert 0.02 < fmean(round(each.position.x) != each.id + 1 for each in seen) < 0.25


def test_harsh_carpet_brakes_by_place_and_direction_and_its_walls_leave_spin():
    def loss(place, velocity):
        simulator = field("harsh")
        simulator.place_ball(Vec(*place), Vec(*velocity), rolling=True)
        simulator.advance(0.1)
        return (Vec(*velocity).length - simulator.truth.ball.velocity.length) / 0.1

    assert loss((0.925, 0.0), (0.3, -0.4)) / loss((-0.925, 0.0), (0.3, -0.4)) == pytest.approx(1.2 / 0.8, rel=0.03)
    assert loss((0.0, 0.575), (-0.4, -0.3)) / loss((0.0, 0.575), (0.4, 0.3)) == pytest.approx(1.12 / 0.88, rel=0.03)
    assert loss((0.0, 3.27), (0.0, 2.0)) > (2.0 - 0.7 * 2.0 + 0.25) / 0.1
