"""The faults of real cameras, carpets and walls: bad stamps, steps, swapped ids, repeats and rebounds."""

import cmath
import math
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rigs.tracker import steps
from rigs.tracker.forecasts import ForecastErrors, add_ball, add_robots, real_kicks
from rigs.tracker.kicks import ball_errors, practice, score_kicks
from rigs.tracker.rig import TrackerRig
from rigs.tracker.transcript import HORIZONS
from simulator_node.settings import Carpet, SimulatorSettings, Vision
from soccer_cli.calibrate.limits import Motion
from soccer_core.field import BALL_RADIUS, DIVISION_B
from soccer_core.geometry import Vec
from soccer_core.league import Color
from soccer_core.models import BallModel
from soccer_core.orders import Command, Kick
from soccer_core.vision import BallDetection, Camera, Detections, Geometry
from soccer_core.world import BallState, Robot
from tracker_node import kalman
from tracker_node.clocks import Clocks
from tracker_node.noise import HISTORY, OF_TIMING, measure_position_noise, new_noises
from tracker_node.rebounds import new_physics, roll_on
from tracker_node.tracker import Tracker


def assert_beats_the_plain_filter(errors):
    for horizon in HORIZONS:
        own, plain = errors.percentiles(horizon)
        assert own[0] < plain[0] and own[1] < plain[1], f"median and 95th percentile at {horizon} s"


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.integers(0, 1000), st.floats(-0.05, 0.05), st.floats(0, math.tau))
def test_the_kalman_steps_are_the_textbook_ones(seed, dt, angle):
    random = np.random.default_rng(seed)
    state, root = random.normal(size=6), random.normal(size=(6, 6))
    covariance, direction = root @ root.T, cmath.rect(1.0, angle)
    f = np.kron(np.eye(2), [[1, 0.1, 0.005], [0, 1, 0.1], [0, 0, 0.9]])
    x, p = f @ state, f @ covariance @ f.T
    h = np.kron([direction.real, direction.imag], [1, dt, dt**2 / 2])
    gain = p @ h / (h @ p @ h + 0.5)

    kalman.predict(state, covariance, 0.1, 0.9, 0.0, 0.0)
    innovation = 2.0 - kalman.measure(state, direction, dt)
    kalman.update(state, covariance, direction, dt, innovation, kalman.variance(covariance, direction, dt) + 0.5)
    assert state == pytest.approx(x + gain * (2.0 - h @ x))
    assert covariance == pytest.approx((np.eye(6) - np.outer(gain, h)) @ p)


def stamp_errors(true_times, stamps):
    clocks = Clocks()
    frames = (
        Detections(0, n, stamp, time + 0.01, time + 0.02)
        for n, (time, stamp) in enumerate(zip(true_times, stamps, strict=True))
    )
    return (np.array([clocks.capture_time(1, frame) for frame in frames]) - true_times)[200:].std()


@pytest.mark.parametrize("rate", [30, 69, 100])
def test_noisy_stamps_are_smoothed_though_frames_are_skipped(rate):
    times = np.delete(np.arange(600), [250, 400, 401]) / rate
    assert stamp_errors(times, times + np.random.default_rng(0).normal(0, 0.002, len(times))) < 0.0007


def test_true_stamps_of_irregular_frames_are_nearly_kept():
    times = np.random.default_rng(0).uniform(0.012, 0.02, 600).cumsum()
    assert stamp_errors(times, times) < 0.0015


@pytest.mark.parametrize(("noise", "timing"), [(0.0, 0.0), (0.001, 0.0005), (0.003, 0.002)])
@pytest.mark.parametrize("angle", [0.0, math.pi / 2, math.pi])
def test_a_shift_leaves_a_robots_velocity_alone(noise, timing, angle):
    assert max(steps.velocity_change(step, angle, noise, timing) for step in steps.STEPS) < 0.5


def test_a_crash_is_no_shift():
    snapshots = steps.watch(lambda time: steps.sprint(min(time, 1.5)), 1.7, 0.001)
    assert all(each.yellow[0].velocity.length < 0.5 for each in snapshots if each.time > 1.57)


def test_limits_are_those_of_the_robot_and_not_of_the_cameras_glitches():
    def path(time):
        """To and fro at 3.8 m/s², with a shift of 7 cm every 0.4 s."""
        laps, within = divmod(time, 1.4)
        way = 1.9 * within**2 if within < 0.7 else 1.862 - 1.9 * (1.4 - within) ** 2
        return (1.862 - way if laps % 2 else way) + 0.07 * (time // 0.4 % 2) + 0j

    motion = Motion()
    for snapshot in steps.watch(path, 12.0, 0.001, 0.002):
        motion.add(snapshot.time, snapshot.yellow)
    assert motion.limits()["acceleration"] == pytest.approx(3.8, rel=0.15)


def test_limits_ignore_spikes_of_velocity():
    motion = Motion()
    for frame in range(600):
        motion.add(frame / 60, [Robot(0, Vec(0.0, 0.0), velocity=Vec(8.9 if frame % 50 < 3 else 3.5, 0.0))])
    assert motion.limits() == {"speed": 3.5}


def test_swapped_ids_move_no_robot_unless_they_last():
    rig, places = TrackerRig(), {1: Vec(-2.0, 0.0), 2: Vec(-3.0, 1.0)}
    for id, place in places.items():
        rig.simulator.place_robot(Color.YELLOW, id, place)
    rig.run(0.5)
    rig.tamper = lambda frame: [frame._replace(yellow=tuple(each._replace(id=3 - each.id) for each in frame.yellow))]
    assert all(foe.position.distance(places[foe.id]) < 0.04 for world, _ in rig.run(0.3) for foe in world.foes)
    assert all(foe.position.distance(places[3 - foe.id]) < 0.04 for foe in rig.run(1.0)[-1].world.foes)


@pytest.mark.parametrize("fault", ["late shutter", "repeat", "step"])
def test_a_flat_kick_keeps_its_course(fault):
    for seed in range(5):
        tracker, random = Tracker(), Random(seed)
        tracker.set_geometry(Geometry(DIVISION_B, (Camera(0, Vec(0.0, 0.0), 4.0),)))
        place, speed, seen = 3.5, 0.0, Vec(0.0, 0.0)
        for frame in range(150):
            speed = 6.0 if frame == 50 else max(0.0, speed - (3.2 if speed > 4.2 else 0.33) / 70)
            place -= speed / 70
            error = {"late shutter": speed * random.gauss(0, 0.003), "repeat": 0.0, "step": 0.1 * (frame > 110)}[fault]
            if fault != "repeat" or frame % 9:
                seen = Vec(place + error + random.gauss(0, 0.0006), random.gauss(2.0, 0.0006))
            tracker.observe(Detections(0, frame, frame / 70, frame / 70, frame / 70, (BallDetection(seen),)))
            if frame > 70:
                ball = tracker.snapshot().ball
                assert ball.state is not BallState.FLYING and ball.velocity.distance(Vec(-speed, 0.0)) < 0.4


def test_jumps_between_two_balls_are_no_noise_in_timing():
    noises, history = new_noises(), np.zeros(HISTORY, complex)
    before = noises["deviation"][OF_TIMING + 1]
    for frame in range(200):
        measure_position_noise(noises, 1, history, frame / 60, complex(0.1 * (frame // 2 % 2)))
    assert noises["deviation"][OF_TIMING + 1] == before


@pytest.fixture(scope="module")
def harsh_kicks():
    transcripts = [practice(SimulatorSettings("harsh"), seed, 4, 4) for seed in (1, 2, 3)]
    return [(each, each.replay()) for each in transcripts]


def test_kicks_on_harsh_are_told_apart(harsh_kicks):
    kicks = [score for pair in harsh_kicks for score in score_kicks(*pair)]
    chips = [each for each in kicks if each.chip]
    assert len(chips) == 12 and not any(each.ever_flying for each in kicks if not each.chip)
    assert sum(each.flying_by_half for each in chips) >= 10
    assert any(each.crosses_seam for each in chips) and not any(each.dropped for each in chips)
    assert np.percentile([error for pair in harsh_kicks for _, error in ball_errors(*pair)], 99) < 0.3


def test_the_ball_on_harsh_is_foretold_better_than_by_a_plain_filter(harsh_kicks):
    errors = ForecastErrors()
    for pair in harsh_kicks:
        add_ball(errors, *pair)
    assert_beats_the_plain_filter(errors)


def test_robots_on_harsh_are_foretold_better_than_by_a_plain_filter():
    rig, errors = TrackerRig(SimulatorSettings("harsh"), seed=1), ForecastErrors()
    rig.add_wanderers(3)
    rig.run(10.0)
    add_robots(errors, rig.transcript, rig.transcript.replay(), Color.YELLOW)
    assert_beats_the_plain_filter(errors)


def test_real_kicks_stay_flat_and_are_foretold_better_than_by_a_plain_filter(shared_data):
    snapshots = []
    assert_beats_the_plain_filter(real_kicks(shared_data / "kicks", snapshots.append))
    assert not any(each.ball and each.ball.state is BallState.FLYING for each in snapshots)


def test_a_chip_needs_a_robot_that_faces_its_way():
    rig = TrackerRig()
    rig.simulator.place_robot(Color.YELLOW, 0, Vec(-3.0, 1.62), math.pi / 2)
    rig.simulator.place_ball(Vec(-3.0, 1.5))
    rig.run(0.5)
    rig.simulator.place_ball(Vec(-3.0, 1.5), Vec(2.5, 0.0), climb=2.5)
    assert all(world.ball.state is not BallState.FLYING for world, _ in rig.run(0.5))


@pytest.mark.parametrize("seed", range(4))
def test_a_shot_that_is_blocked_at_once_is_no_chip(seed):
    rig = TrackerRig(SimulatorSettings("harsh"), seed)
    rig.simulator.place_robot(Color.YELLOW, 0, Vec(2.25, -0.44 + 0.01 * seed))
    rig.kick(Vec(2.0, -0.5), 0.0, Kick(6.0))
    assert all(world.ball.state is not BallState.FLYING for world, _ in rig.run(0.6))


@pytest.mark.parametrize(
    ("seed", "time"), [(506, 17.6), (523, 6.3), (531, 20.3)], ids=["unseen at its apex", "wrong stamp", "beyond a wall"]
)
def test_an_awkward_chip_is_told_by_half_way(seed, time):
    transcript = practice(SimulatorSettings("harsh"), seed, 5, 5)
    score = min(score_kicks(transcript, transcript.replay(forecasts=False)), key=lambda each: abs(each.time - time))
    assert score.chip and score.flying_by_half


def test_a_chip_stays_in_flight_from_one_camera_to_the_next():
    rig = TrackerRig(SimulatorSettings(vision=Vision(overlap=0.3, height_error=0.1, lens_error=0.03)), seed=2)
    start = rig.kick(Vec(-1.7, 1.5), 0.0, Kick(5.5, chip=True))
    flight = [snapshot for _, snapshot in rig.run(0.85) if start + 0.25 < snapshot.time < start + 0.75]
    assert all(each.ball.state is BallState.FLYING for each in flight)
    assert max(each.ball.position.distance(rig.truth.ball(each.time).position) for each in flight) < 0.2


def test_a_rebound_is_foretold_once_the_wall_has_been_learnt():
    rig = TrackerRig(SimulatorSettings(carpet=Carpet(wall_bounce=0.85, wall_spin=0.1)))
    rig.orders[0] = Command(0)
    for _ in range(4):
        rig.simulator.place_ball(Vec(-3.0, 1.0), Vec(0.7, 2.5), rolling=True)
        rig.run(0.7)
        forecast = rig.tracker.forecast(1.0)
        rig.run(1.1)
    assert "wall_restitution" in rig.tracker.measurements().learnt
    assert forecast.ball.velocity.y < -1.0
    assert forecast.ball.position.distance(rig.truth.ball(forecast.time).position) < 0.15


@pytest.mark.parametrize(("y", "turns_at"), [(0.0, 4.68), (0.51, 4.5), (1.5, 4.8)], ids=["goal", "post", "wall"])
def test_the_forecast_turns_back_at_the_frame_of_the_goal_and_at_the_wall(y, turns_at):
    physics = new_physics(BallModel(), DIVISION_B)
    path = [roll_on(physics, complex(3.0, y), 3 + 0j, math.inf, time)[0].real for time in np.arange(0, 1, 0.001)]
    assert max(path) == pytest.approx(turns_at - BALL_RADIUS, abs=0.004) and path[-1] < max(path) - 0.1


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.floats(-4.4, 4.4), st.floats(-3.2, 3.2), st.floats(0, 8), st.floats(0, math.tau), st.floats(0, 10))
def test_a_forecast_stays_within_the_walls_and_gains_no_speed(x, y, speed, angle, duration):
    physics = new_physics(BallModel(), DIVISION_B)
    place, velocity, _ = roll_on(physics, complex(x, y), cmath.rect(speed, angle), 0.7 * speed, duration)
    assert DIVISION_B.walls.contains(Vec(place.real, place.imag)) and abs(velocity) <= speed + 1e-9


@pytest.mark.parametrize(
    "seed",
    [2007, 2041, 2058, 3015],
    ids=["a light undoes the kick", "two cameras disagree", "it hops into a wall", "the ball was lost elsewhere"],
)
def test_an_awkward_chip_is_never_far_off(seed):
    transcript = practice(SimulatorSettings("harsh"), seed, 5, 5)
    assert max(error for _, error in ball_errors(transcript, transcript.replay(forecasts=False))) < 0.3
