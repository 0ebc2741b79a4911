"""Robots: commands, delay, confidence and noise."""

import numpy as np
import pytest

from rigs.tracker.rig import TrackerRig
from simulator_node.settings import RadioLink, SimulatorSettings, Vision
from soccer_core.drawing import Canvas
from soccer_core.geometry import Vec
from soccer_core.league import Color
from soccer_core.orders import Command
from soccer_core.vision import RobotDetection
from tracker_node import layers
from tracker_node.tracker import Tracker


def standing(color=Color.BLUE, place=Vec(-2.0, 0.0)):  # noqa: B008
    rig = TrackerRig()
    rig.simulator.place_ball(Vec(3.0, 2.0))
    rig.simulator.place_robot(color, 1, place)
    rig.run(0.5)
    return rig


@pytest.mark.parametrize(("vision", "radio"), [(0.012, 0.003), (0.09, 0.03)])
def test_the_delay_is_measured_and_our_robots_are_predicted_past_it(vision, radio):
    rig = TrackerRig(SimulatorSettings(vision=Vision(delay=vision), radio=RadioLink(delay=radio)))
    rig.add_wanderers(2, lane=1.0)
    rig.run(7.0)
    samples = rig.run(1.0)
    rig.run(0.1)
    lag = rig.simulator.settings.chassis.lag
    assert samples[-1].world.delay == pytest.approx(vision + radio + lag, abs=0.007)
    errors = [
        robot.position.distance(rig.truth.robot(Color.BLUE, robot.id, world.time + radio + lag).position)
        for world, _ in samples
        for robot in world.friends
    ]
    assert np.median(errors) < 0.012


def test_the_predicted_velocity_follows_a_command_that_no_frame_shows_yet():
    rig = standing()
    rig.orders[1] = Command(1)
    rig.run(0.5)
    for step in range(1, 30):
        rig.orders[1] = Command(1, Vec(0.05 * step, 0.0))
        rig.until_world()  # the command answers this one
        world = rig.until_world().world
        assert world.friends[0].velocity.x == pytest.approx(0.05 * step, abs=0.03)


def test_a_blocked_robot_is_noticed():
    rig = standing(place=Vec(4.6, 2.0))
    rig.orders[1] = Command(1, Vec(1.0, 0.0))
    world, snapshot = rig.run(1.5)[-1]
    assert snapshot.blue[0].velocity.length < 0.15
    assert world.friends[0].velocity.length < 0.45
    assert world.friends[0].position.distance(rig.simulator.truth.robots[Color.BLUE, 1].position) < 0.035


def test_a_removed_robot_goes_within_2_s_and_a_moved_one_is_found():
    rig = standing(Color.YELLOW)
    rig.simulator.place_robot(Color.YELLOW, 1, Vec(-3.0, 2.0), 2.0)
    (foe,) = rig.run(0.2)[-1].world.foes
    assert foe.position.distance(Vec(-3.0, 2.0)) < 0.03 and foe.heading == pytest.approx(2.0, abs=0.05)
    rig.simulator.remove_robot(Color.YELLOW, 1)
    assert rig.run(0.5)[-1].world.foes
    assert not rig.run(1.5)[-1].world.foes


def test_a_flickering_ghost_is_never_believed():
    rig, ghost = standing(), RobotDetection(7, Vec(1.0, 1.0), 0.0)
    rig.tamper = lambda each: [each._replace(yellow=(ghost,)) if each.frame % 10 == each.camera == 0 else each]
    assert not any(world.foes for world, _ in rig.run(2.0))


@pytest.mark.parametrize("noise", [0.01, 0.1])
def test_heavy_noise_is_measured_and_filtered(noise):
    vision = Vision(ball_noise=noise, robot_noise=noise, heading_noise=0.26, lost_pictures=0.3)
    rig = TrackerRig(SimulatorSettings(vision=vision))
    rig.add_wanderers(2, lane=1.0)
    rig.simulator.place_ball(Vec(-2.0, 0.0))
    rig.run(3.0)
    samples, found = rig.run(2.0), rig.tracker.measurements()
    assert (found.robot_noise, found.ball_noise, found.heading_noise) == pytest.approx((noise, noise, 0.26), rel=0.4)
    assert all(len(world.friends) == len(world.foes) == 2 for world, _ in samples)
    errors = [
        robot.position.distance(rig.truth.robot(Color.BLUE, robot.id, snapshot.time).position)
        for _, snapshot in samples
        for robot in snapshot.blue
    ]
    assert np.median(errors) < 0.9 * noise, "a raw detection's median is 1.18 times the noise"
    assert np.median([world.ball.position.distance(Vec(-2.0, 0.0)) for world, _ in samples]) < 0.6 * noise + 0.02


def test_watched_layers_are_drawn():
    rig, canvas = standing(), Canvas([layers.DETECTIONS, layers.BALL_PATH, layers.COVERAGE])
    rig.tracker = Tracker(canvas=canvas)
    rig.tracker.set_geometry(rig.simulator.geometry)
    rig.simulator.place_ball(Vec(1.0, 1.0), Vec(2.0, 0.0))
    rig.run(0.4)
    assert {shape.layer for shape in canvas.take("tracker").shapes} == canvas.watched
