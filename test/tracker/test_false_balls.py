"""Which detection is the ball, among false ones, outliers and gaps. Each case is a short script of frames."""

from random import Random

import pytest

from soccer_core.field import DIVISION_B
from soccer_core.geometry import Vec
from soccer_core.vision import BallDetection, Detections, Geometry, RobotDetection
from tracker_node.tracker import Tracker

KICKER, FALSE = (-0.11, 0.0), (-3.0, 2.0)


def last_ball(frames):
    """Returns the ball after frames at 60 Hz, each a camera, the balls' places, and a robot's place or None."""
    tracker, random = Tracker(), Random(0)
    tracker.set_geometry(Geometry(DIVISION_B))
    for index, (camera, places, robot) in enumerate(frames):
        balls = tuple(BallDetection(Vec(random.gauss(x, 0.001), random.gauss(y, 0.001))) for x, y in places)
        robots = (RobotDetection(0, Vec(*robot), 0.0),) if robot else ()
        tracker.observe(Detections(camera, index, *[index / 60] * 3, balls, (), robots))
    return tracker.snapshot().ball


def test_a_kick_is_followed_though_its_first_detection_comes_twice():
    ball = last_ball((0, [(x, 0.0)], None) for x in [0.0] * 30 + [0.08, 0.08, 0.24, 0.32, 0.4])
    assert ball.position.x == pytest.approx(0.4, abs=0.03) and ball.velocity.x == pytest.approx(4.8, abs=1.0)


def test_an_outlier_just_before_a_kick_does_not_delay_it():
    places = [(0.0, 0.0)] * 30 + [(0.0, 0.03), (0.0, 0.0), (0.1, 0.0), (0.2, 0.0), (0.3, 0.0)]
    ball = last_ball((0, [place], (-0.11, 0.0)) for place in places)
    assert ball.position.x == pytest.approx(0.3, abs=0.03) and ball.velocity.x == pytest.approx(6.0, abs=1.0)


def test_the_ball_that_a_robot_kicks_replaces_an_idle_false_one():
    false, robot = (0, [(-3.0, 2.0)], None), (1.89, 0.0)
    frames = [false] * 20
    for x in [2.0] * 20 + [2.15, 2.3, 2.45]:
        frames += [false, (1, [(x, 0.0)], robot)]
    assert last_ball(frames).position.distance(Vec(2.45, 0.0)) < 0.05


def test_two_false_balls_before_a_robot_are_no_kick_if_they_are_long_apart():
    frames = [(0, [FALSE], KICKER)] * 30 + [(0, [FALSE, (0.05, 0.0)], KICKER)] + [(0, [FALSE], KICKER)] * 7
    assert last_ball([*frames, (0, [(0.4, 0.0)], KICKER)]).position.distance(FALSE) < 0.03


def test_a_false_ball_that_was_there_before_does_not_replace_a_briefly_hidden_one():
    false, robot = (1, [(-3.0, 2.0)], None), (1.89, 0.0)
    frames = [(0, [(2.0, 0.0)], robot)] * 20 + [false, (0, [(2.0, 0.0)], robot)] * 10 + [false, (0, [], robot)] * 10
    assert last_ball(frames).position.distance(Vec(2.0, 0.0)) < 0.05


def assert_is(ball, x, speed):
    assert ball.position.distance(Vec(x, 0.0)) < 0.05 and ball.velocity.distance(Vec(speed, 0.0)) < 1.0


def kick(*frames):
    """Returns the frames of a ball that rests at a kicker, and then those with the given places."""
    return [(0, places, KICKER) for places in [[(0.0, 0.0)]] * 30 + list(frames)]


def roll(count):
    """Returns the frames of a ball that comes along the x axis at 3 m/s, up to the origin."""
    return [(0, [(0.05 * step, 0.0)], None) for step in range(1 - count, 1)]


def test_a_false_ball_in_another_camera_does_not_replace_a_rolling_one_in_a_short_gap():
    frames = [each for step in range(-20, 1) for each in ((1, [FALSE], None), (0, [(0.1 * step, 0.0)], None))]
    assert last_ball(frames[1:12:2] + frames[12:] + [(1, [FALSE], None)] * 12).position.distance(Vec(0.55, 0.0)) < 0.15


def test_nor_one_that_has_lain_in_the_open_for_long():
    ball, false = (0, [(0.0, 0.0)], None), (1, [FALSE], None)
    assert_is(last_ball([ball] * 60 + [false, ball] * 12 + [false] * 12), 0.0, 0.0)


def test_a_false_ball_of_half_a_second_is_not_put_in_for_one_beyond_the_lines():
    outside = (0.0, 3.15)
    frames = [(0, [outside], None)] * 30 + [(0, [outside, FALSE], None)] * 40
    assert last_ball(frames).position.distance(Vec(*outside)) < 0.05


def test_a_ball_that_returns_is_not_given_up_again_for_the_false_one():
    false = (1, [FALSE], None)
    assert_is(last_ball([*kick(), *[false] * 40, (0, [(0.0, 0.0)], KICKER), *[false] * 3]), 0.0, 0.0)


def test_a_fast_ball_does_not_stop_dead_at_a_false_one_beside_its_path():
    ball = last_ball(roll(20) + [(0, [(0.1, 0.1)], None)] * 4)
    assert_is(ball, 0.2, 3.0)


def test_a_kick_that_is_seldom_seen_is_known_by_its_second_detection():
    assert_is(last_ball(kick(*[[]] * 7, [(0.8, 0.0)], *[[]] * 5, [(1.4, 0.0)])), 1.4, 6.0)


def test_a_dribblers_light_in_a_kicks_first_frame_does_not_delay_it():
    assert_is(last_ball(kick([(0.0, 0.0), (0.1, 0.0)], [(0.2, 0.0)], [(0.3, 0.0)])), 0.3, 6.0)


def test_a_dribblers_light_does_not_undo_a_kick():
    assert_is(last_ball(kick([(0.1, 0.0)], [(0.2, 0.0)], [(0.0, 0.0)])), 0.3, 6.0)


def test_an_outlier_that_passed_for_a_kick_is_undone_by_the_next_detection():
    ball = last_ball(kick([(0.06, 0.0)], [(0.0, 0.0)]))
    assert ball.position.length < 0.01 and ball.velocity.length < 0.1


def test_two_lights_on_other_dribblers_do_not_send_a_hidden_ball_away():
    ball = last_ball(kick(*[[]] * 30, [(0.79, -0.09)], [], [], [], [(0.14, 0.08)], *[[]] * 3))
    assert ball.position.length < 0.03 and ball.velocity.length < 0.1


def test_a_false_detection_from_before_a_kick_does_not_begin_its_path():
    frames = kick([(0.0, 0.0), (0.0, -0.5)], [(0.0, 0.0)], [], [(0.1, 0.0)], [(0.2, 0.0)])
    assert_is(last_ball(frames), 0.2, 6.0)


def test_a_new_kick_does_not_take_in_a_false_ball_that_another_camera_sees():
    false, resting = (1, [(0.4, -0.3)], None), (0, [(0.0, 0.0)], KICKER)
    frames = [*kick(), *[resting, false] * 8, (0, [(0.1, 0.0)], KICKER), (0, [], KICKER), false]
    assert abs(last_ball([*frames, *[(0, [], KICKER)] * 2]).position.y) < 0.05


def test_a_ball_that_is_kicked_leaves_a_lasting_light_on_the_dribbler_behind():
    assert_is(last_ball(kick(*([(0.0, 0.0), (0.1 * step, 0.0)] for step in range(1, 6)))), 0.5, 6.0)
