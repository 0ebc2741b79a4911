"""Faults that other teams have met, each laid over a robot that drives and a ball that rolls."""

import math
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rigs.tracker.rig import TrackerRig
from simulator_node.settings import SimulatorSettings, Vision
from soccer_core.field import DIVISION_B
from soccer_core.game import GameState
from soccer_core.geometry import Vec, wrap
from soccer_core.league import Color
from soccer_core.orders import Command, Commands
from soccer_core.vision import BallDetection, Detections, Geometry, RobotDetection, Sighting
from tracker_node.tracker import Tracker


def crossing(**vision):
    """A foe and the ball, about to cross the middle of the field."""
    rig = TrackerRig(SimulatorSettings(vision=Vision(field_ghosts=0.0, **vision)))
    rig.simulator.place_robot(Color.YELLOW, 3, Vec(-3.0, 1.5), math.pi)
    rig.simulator.place_robot(Color.BLUE, 2, Vec(0.0, -2.0))
    rig.simulator.place_ball(Vec(-3.0, 1.0), Vec(2.0, 0.0), rolling=True)
    rig.foe_orders[3] = Command(3, Vec(-1.5, 0.0))
    rig.run(1.0)
    return rig


def assert_undisturbed(rig, seconds=2.0, position=0.02, velocity=0.25, rate=55):
    samples = rig.run(seconds)
    rig.run(0.02)
    assert rate <= len(samples) / seconds <= 101
    for world, _ in samples:
        ball, foe = rig.truth.ball(world.time + 0.005), rig.truth.robot(Color.YELLOW, 3, world.time + 0.005)
        assert [robot.id for robot in world.foes] == [3]
        for tracked, true in ((world.ball, ball), (world.foes[0], foe)):
            assert tracked.position.distance(true.position) < position
            assert tracked.velocity.distance(true.velocity) < velocity
        assert abs(wrap(world.foes[0].heading - foe.heading)) < 0.1 and abs(world.foes[0].spin) < 1.5


def shifted(frame, by):
    return frame._replace(captured=frame.captured + by, sent=frame.sent + by)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda frame: shifted(frame, 5000.0),
        lambda frame: frame._replace(captured=frame.captured + 5000.0),
        lambda frame: frame._replace(captured=0.0, sent=0.0),
        lambda frame: frame._replace(captured=0.0),
        lambda frame: frame._replace(sent=0.0),
    ],
)
def test_one_wild_stamp(spoil):
    rig = crossing()
    rig.tamper = lambda frame: [spoil(frame) if frame.frame == 90 else frame]
    assert_undisturbed(rig)


@pytest.mark.parametrize("jump", [-1.4, -0.3, 5000.0])
def test_a_clock_that_starts_again(jump):
    rig = crossing()
    rig.tamper = lambda each: [shifted(each, jump)._replace(frame=each.frame - 90) if each.frame >= 90 else each]
    assert_undisturbed(rig)
    assert rig.tracker.snapshot().time == pytest.approx(rig.simulator.time + jump, abs=0.07)


@pytest.mark.parametrize("every", [3, 10])
@pytest.mark.parametrize("both_stamps", [False, True])
def test_a_periodic_error_of_10_ms(every, both_stamps):
    def spoil(frame):
        error = 0.0 if frame.frame % every else -0.01
        return [shifted(frame, error) if both_stamps else frame._replace(captured=frame.captured + error)]

    rig = crossing()
    rig.tamper = spoil
    assert_undisturbed(rig)


def test_headings_beyond_pi():
    def spoil(frame):
        turns = math.tau * (frame.frame % 5 - 2)
        return [frame._replace(yellow=tuple(each._replace(heading=each.heading + turns) for each in frame.yellow))]

    rig = crossing()
    rig.tamper = spoil
    assert_undisturbed(rig)


def test_the_same_id_twice():
    rig, twin = crossing(), RobotDetection(3, Vec(2.0, -1.0), 0.0, 1.0)
    rig.tamper = lambda frame: [frame._replace(yellow=(twin, *frame.yellow) if frame.yellow else ())]
    assert_undisturbed(rig)


def test_frames_out_of_order():
    rig, held = crossing(), {}

    def swap(frame):
        if frame.frame % 4 == 0:
            held[frame.camera] = frame
            return []
        late = held.pop(frame.camera, None)
        return [frame, late._replace(received=frame.received)] if late else [frame]

    rig.tamper = swap
    assert_undisturbed(rig, rate=40)


@pytest.mark.parametrize("cameras", [1, 2, 4, 8])
def test_no_jump_at_a_seam_of_cameras_with_their_own_clocks(cameras):
    assert_undisturbed(crossing(cameras=cameras, clock_spread=1000.0), position=0.05)


def test_colour_and_ends_swapped_in_mid_run():
    rig = crossing()
    before = rig.run(0.1)[-1].world
    rig.tracker.set_game(GameState(color=Color.YELLOW, flipped=True))
    rig.tracker.note_commands = lambda *_: None
    after = rig.run(0.02)[0].world
    assert ([each.id for each in after.friends], [each.id for each in after.foes]) == ([3], [2])
    assert after.friends[0].position.distance(-before.foes[0].position) < 0.04
    assert after.friends[0].velocity.distance(Vec(-1.5, 0.0)) < 0.15
    assert abs(after.friends[0].heading) < 0.05 and abs(after.friends[0].seen.heading) < 0.05
    assert after.ball.velocity.distance(-before.ball.velocity) < 0.1


def bursts(tracker, frames, cameras):
    """Which frames of synchronous cameras give a world."""
    for frame in frames:
        for camera in cameras:
            if tracker.observe(Detections(camera, frame, frame / 60, frame / 60, frame / 60 + 0.01 + 1e-4 * camera)):
                yield frame, camera


def test_a_burst_ends_with_its_last_frame_and_a_dead_camera_costs_one_cycle():
    tracker = Tracker()
    assert not list(bursts(tracker, range(5), range(4))), "no world without geometry"
    tracker.set_geometry(Geometry(DIVISION_B))
    assert list(bursts(tracker, range(5, 20), range(4)))[1:] == [(frame, 3) for frame in range(6, 20)]
    assert list(bursts(tracker, range(20, 30), range(3))) == [(frame, 2) for frame in range(21, 30)]


def test_a_simulator_at_half_speed_is_followed_on_its_own_clock():
    tracker = Tracker()
    tracker.set_geometry(Geometry(DIVISION_B))
    for frame in range(200):
        time = frame / 60
        world = tracker.observe(Detections(0, frame, time, time, 2 * time, (), (RobotDetection(0, Vec(time, 0), 0),)))
    assert world.friends[0].velocity.x == pytest.approx(1.0, abs=0.01)
    assert world.friends[0].seen_age == pytest.approx(tracker.settings.delay, abs=0.002)


def test_fast_cameras_give_at_most_about_100_worlds_a_second():
    times = [each.world.time for each in crossing(cameras=4, rate=240.0, jitter=0.0).run(0.5)]
    assert len(times) > 35 and min(b - a for a, b in pairwise(times)) > 0.009


numbers = st.one_of(st.floats(-5, 5), st.floats())
places = st.builds(Vec, numbers, numbers)
ids = st.integers(-1, 16)
robots = st.lists(st.builds(RobotDetection, ids, places, st.none() | numbers, numbers), max_size=3).map(tuple)
balls = st.lists(st.builds(BallDetection, places, numbers), max_size=3).map(tuple)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 40), numbers, balls, robots, places, st.integers(1, 8)), max_size=6))
def test_any_input_gives_a_finite_world(scenes):
    tracker, frame = Tracker(), 0
    tracker.set_geometry(Geometry(DIVISION_B))
    for camera, clock, balls, robots, vector, repeats in scenes:
        for frame in range(frame + 1, frame + 1 + repeats):  # noqa: B020
            now = frame / 60
            world = tracker.observe(Detections(camera, frame, clock + now, clock + now, now, balls, robots, robots[1:]))
            tracker.note_commands(Commands(0, 0, tuple(Command(each.id, vector, clock) for each in robots)), now)
            tracker.note_sighting(Sighting(robots[0].id if robots else 0, vector, 0.05, 0.02), now)
            for thing in (*world.friends, *world.foes, *filter(None, [world.ball])) if world else ():
                assert thing.position.is_finite and thing.velocity.is_finite
