"""The ball: kicked, chipped, held, moved, hidden and lost."""

import math

import pytest

from rigs.tracker.kicks import practice, score_kicks
from rigs.tracker.rig import TrackerRig
from simulator_node.settings import Carpet, SimulatorSettings, Vision
from soccer_core.geometry import Vec
from soccer_core.league import Color
from soccer_core.models import BallModel
from soccer_core.orders import Command, Kick
from soccer_core.vision import BallDetection, Sighting
from soccer_core.world import BallState
from tracker_node.settings import TrackerSettings


def clean(**groups):
    """One camera that misses nothing, so that frames can be counted."""
    misses = {"missed_balls": 0.0, "exposure": 0.0, "repeated_frames": 0.0, "occlusion": False}
    vision = Vision(cameras=1, field_ghosts=0.0, dribbler_ghosts=0.0, **misses)
    return TrackerRig(SimulatorSettings(vision=vision, **groups))


def hide_ball(rig):
    rig.tamper = lambda frame: [frame._replace(balls=())]


def test_a_kick_is_known_by_its_second_frame_and_slides_before_it_rolls():
    rig = clean()
    start = rig.kick(Vec(-3.0, 1.0), 0.0, Kick(4.0))
    after = [each.snapshot for each in rig.run(1.0) if each.snapshot.time > start]
    assert after[1].ball.velocity.distance(rig.truth.ball(after[1].time).velocity) < 0.4
    assert (after[1].ball.state, after[-1].ball.state) == (BallState.SLIDING, BallState.ROLLING)


def test_a_deflection_is_known_by_its_second_frame():
    rig = clean()
    rig.simulator.place_robot(Color.YELLOW, 0, Vec(0.0, 0.06))
    rig.simulator.place_ball(Vec(-2.0, 0.0), Vec(3.0, 0.0), rolling=True)
    samples = rig.run(1.0)
    hit = rig.simulator.truth.touches[0].time
    second = [each.snapshot for each in samples if each.snapshot.time > hit][1]
    assert second.ball.velocity.distance(rig.truth.ball(second.time).velocity) < 0.4


def test_chips_are_told_from_flat_kicks_and_their_landings_foreseen():
    transcript = practice(SimulatorSettings(), 3, flat_kicks=4, chips=4)
    scores = list(score_kicks(transcript, transcript.replay(forecasts=False)))
    assert [each.ever_flying for each in scores if not each.chip] == [False] * 4
    assert [each.landing_error < 0.2 for each in scores if each.chip] == [True] * 4


def test_a_ball_thrown_in_from_nowhere_is_seen_to_fly():
    rig = clean()
    rig.run(0.3)
    rig.simulator.place_ball(Vec(-3.0, 1.5), Vec(3.0, 0.0), climb=3.5)
    snapshot = rig.run(0.45)[-1].snapshot
    assert snapshot.ball.height == pytest.approx(rig.truth.ball(snapshot.time).height, abs=0.05)


def test_the_ball_model_is_learnt_on_a_strange_carpet():
    rig = clean(carpet=Carpet(slide=6.0, roll=0.6, roll_share=0.6, published=False))
    for _ in range(4):
        rig.kick(Vec(-4.0, 1.0), 0.0, Kick(4.0))
        model = rig.run(1.5)[-1].world.ball_model
    assert (model.slide, model.roll, model.roll_share) == pytest.approx((6.0, 0.6, 0.6), rel=0.08)


def test_the_geometry_gives_the_model_unless_a_parameter_does():
    rig = TrackerRig()
    assert rig.run(0.1)[-1].world.ball_model == rig.simulator.geometry.ball_model
    own = TrackerSettings(ball=BallModel(roll=0.5))
    assert TrackerRig(own=own).run(0.1)[-1].world.ball_model == own.ball


@pytest.mark.parametrize("beside_robot", [False, True])
def test_a_moved_ball_is_found_within_300_ms(beside_robot):
    rig = TrackerRig()
    if beside_robot:
        rig.simulator.place_robot(Color.YELLOW, 0, Vec(-0.12, 0.0))
    rig.run(1.0)
    rig.simulator.place_ball(Vec(3.0, -2.0))
    ball = rig.run(0.3)[-1].world.ball
    assert ball.position.distance(Vec(3.0, -2.0)) < 0.03 and ball.velocity.length < 0.1


@pytest.mark.parametrize("outlier", [Vec(0.025, 0.0), Vec(0.0, 0.03), Vec(-0.05, -0.035)])
def test_one_outlier_does_not_move_a_ball_that_rests_at_a_robot(outlier):
    rig = clean()
    rig.simulator.place_robot(Color.BLUE, 0, Vec(-0.14, 0.0))
    rig.run(0.8)
    rig.tamper = lambda each: [each._replace(balls=(BallDetection(outlier),)) if each.frame == 60 else each]
    assert all(world.ball.position.length < 0.01 for world, _ in rig.run(0.5))


def test_a_lasting_decoy_does_not_take_the_ball_in_a_short_gap():
    rig, decoy = clean(), BallDetection(Vec(0.4, 0.0), 1.0)
    rig.run(0.3)
    rig.tamper = lambda each: [each._replace(balls=(decoy, *(() if 60 < each.frame < 90 else each.balls)))]
    assert all(world.ball.position.length < 0.01 for world, _ in rig.run(2.0))


@pytest.mark.parametrize(("spare", "velocity"), [(Vec(1.0, 3.15), Vec(0.0, 0.0)), (Vec(1.0, 2.0), Vec(-2.2, 0.0))])
def test_a_spare_ball_that_was_seen_first_gives_way(spare, velocity):
    """To one that is put into the field while the spare lies outside, or to one that is being played."""
    rig = clean()
    rig.simulator.place_ball(Vec(4.0, 0.0), velocity, rolling=True)
    rig.tamper = lambda each: [each._replace(balls=(BallDetection(spare), *(each.balls if each.frame > 10 else ())))]
    assert rig.run(2.6)[-1].world.ball.position.distance(rig.simulator.truth.ball.position) < 0.05


def test_a_predicted_ball_never_passes_through_its_receiver():
    rig = TrackerRig()
    rig.simulator.place_robot(Color.BLUE, 0, Vec(-1.0, 0.0), math.pi)
    rig.orders[0] = Command(0, dribble=1.0)
    rig.simulator.place_ball(Vec(-4.0, 0.0), Vec(3.0, 0.0), rolling=True)
    worlds = [world for world, _ in rig.run(1.8) if world.ball]
    assert max(world.ball.position.x for world in worlds) < -1.06
    assert worlds[-1].ball.state is BallState.HELD and worlds[-1].friends[0].has_ball


@pytest.mark.parametrize("color", Color)
def test_a_ball_hidden_for_10_s_is_carried_by_its_robot(color):
    rig = TrackerRig()
    orders = rig.orders if color is Color.BLUE else rig.foe_orders
    rig.simulator.place_robot(color, 0, Vec(-0.15, 0.0))
    orders[0] = Command(0, Vec(0.2, 0.0), dribble=1.0)
    rig.run(1.0)
    hide_ball(rig)
    orders[0] = Command(0, Vec(0.2, 0.0), 0.3, dribble=1.0)
    world = rig.run(10.0)[-1].world
    assert world.ball.state is BallState.HELD and (world.friends + world.foes)[0].has_ball
    assert world.ball.position.distance(rig.simulator.truth.ball.position) < 0.05
    assert world.ball.unseen < 0.1 if color is Color.BLUE else world.ball.unseen > 9.9


def test_a_lost_ball_keeps_its_place_until_a_robot_sees_it():
    rig = clean()
    rig.simulator.place_robot(Color.BLUE, 0, Vec(-1.0, 0.0), math.pi / 2)
    rig.run(0.5)
    hide_ball(rig)
    ball = rig.run(3.0)[-1].world.ball
    assert ball.position.length < 0.01 and ball.unseen == pytest.approx(3.0, abs=0.1) and ball.confidence == 0
    for _ in range(12):
        rig.tracker.note_sighting(Sighting(0, Vec(0.8, 0.0), 0.03, 0.02), rig.simulator.time)
        ball = rig.run(1 / 30)[-1].world.ball
    assert ball.position.distance(Vec(-1.0, 0.8)) < 0.05 and ball.unseen < 0.1
