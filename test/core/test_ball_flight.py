"""The ball's flight."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from soccer_core.field import DIVISION_B
from soccer_core.flight import Flight, chip_distance, chip_speed, kick_speed, kicked
from soccer_core.geometry import ZERO, Vec
from soccer_core.models import BallModel
from soccer_core.orders import Kick
from soccer_core.world import Ball
from strategy_node.analysis.interception import sample

EAST = Vec(1.0, 0.0)
models = st.builds(BallModel, slide=st.floats(2, 15), roll=st.floats(0.2, 1), roll_share=st.floats(0.5, 0.9))
kicks = st.builds(Kick, st.floats(0.5, 6.5), st.booleans())


def flight(kick, model):
    return Flight(kicked(ZERO, EAST, kick, model), model)


def test_a_flat_kick_slides_and_then_rolls():
    path = flight(Kick(4.0), BallModel(slide=4.0, roll=0.5, roll_share=0.75))
    assert path.duration == pytest.approx(0.25 + 6.0)
    assert path.end == pytest.approx((0.875 + 9.0, 0.0))
    assert path.time_to(10.0) == float("inf")


def test_a_still_ball_stays():
    path = Flight(Ball(Vec(1.0, 2.0)), BallModel())
    assert path.at(3.0).position == path.end == (1.0, 2.0)


@given(st.floats(0.1, 10), st.floats(0.2, 4), models)
def test_a_pass_arrives_at_the_chosen_speed(distance, arrival, model):
    path = flight(Kick(kick_speed(distance, arrival, model)), model)
    assert path.at(path.time_to(distance)).velocity.length == pytest.approx(arrival, rel=1e-6)


@given(st.floats(0.2, 4), models)
def test_a_chip_first_lands_at_the_chosen_distance(distance, model):
    assert flight(Kick(chip_speed(distance), chip=True), model).landings[0].x == pytest.approx(distance)
    assert chip_distance(chip_speed(distance)) == pytest.approx(distance)


@given(kicks, models, st.floats(0, 5))
def test_samples_agree_with_single_states(kick, model, time):
    path = flight(kick, model)
    ball = path.at(time)
    assert sample(path, np.array([time]), DIVISION_B)[0][0] == pytest.approx((*ball.position, ball.height), abs=1e-9)


@given(kicks, models, st.floats(0, 3))
def test_a_flight_taken_up_half_way_ends_in_the_same_place(kick, model, time):
    path = flight(kick, model)
    assert Flight(path.at(time), model).end == pytest.approx(path.end, abs=1e-6)
