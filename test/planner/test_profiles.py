"""Motion along one axis and in the plane, and the estimates of its time."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner_node.layout import new_box, numbers_of
from planner_node.settings import ControlSettings
from planner_node.trajectory import HORIZON, STEP, Goal, Maneuver, Mover, Trajectory, trace
from soccer_core.four_stages import FourStages, Runs
from soccer_core.geometry import Vec
from soccer_core.models import Limits
from soccer_core.motion import arrival_time, arrival_times, duration, profile, progress
from soccer_core.world import Robot

places, velocities = st.complex_numbers(max_magnitude=6), st.complex_numbers(max_magnitude=3)


def traced(velocity, maneuver):
    """Returns the time, and rows of position and velocity."""
    trajectory, mover, control = new_box(Trajectory)[0], new_box(Mover)[0], new_box(ControlSettings)
    mover.velocity, mover.speed, mover.acceleration = velocity, 3.0, 3.0
    control[0] = numbers_of(ControlSettings())
    time = trace(trajectory, mover, maneuver, control[0], math.inf)
    return time, np.column_stack([trajectory.positions, trajectory.velocities])[: trajectory.count]


@given(st.floats(-10, 10), st.floats(-5, 5), st.floats(0.1, 4), st.floats(0.5, 8))
def test_a_profile_ends_at_rest_on_its_target(distance, velocity, speed, acceleration):
    axis = profile(distance, velocity, speed, acceleration)
    assert progress(axis, duration(axis) + 1) == pytest.approx((distance, 0.0), abs=1e-6)
    assert abs(axis.peak) <= speed and min(axis.rise, axis.cruise, axis.fall) > -1e-9


@pytest.mark.parametrize(
    ("velocity", "distance", "time"),
    [(0.0, 1.0, 1.0), (0.0, 5.0, 3.0), (2.0, 0.5, 0.5), (2.0, 0.0, 0.5 + math.sqrt(0.5)), (-2.0, 4.5, 3.5)],
)
def test_arrival_along_a_line_is_exact(velocity, distance, time):
    assert arrival_time(1.0, 2.0, velocity, 0.0, 1.0 + distance, 2.0, 2.0, 4.0) == pytest.approx(time)


def test_arrival_times_are_by_robot_then_point():
    robots, limits = [Robot(0, Vec(0, 0)), Robot(1, Vec(1, 0))], Limits(speed=2, acceleration=4)
    assert arrival_times(robots, [(0, 0), (1, 0), (5, 0)], limits).tolist() == [[0, 1, 3], [1, 0, 2.5]]
    assert arrival_times([], np.zeros((4, 2)), limits).shape == (0, 4)


@given(places, velocities, velocities, st.floats(0, 1))
def test_a_trajectory_starts_as_the_robot_does_keeps_the_limit_and_stops_on_the_goal(goal, velocity, via, hold):
    _, path = traced(velocity, Maneuver(via, hold, Goal(goal)))
    assert path[0].tolist() == pytest.approx([0, velocity], abs=1e-9)
    assert path[-1].tolist() == pytest.approx([goal, 0], abs=1e-5)
    assert np.abs(np.diff(path[: HORIZON + 1, 1])).max() <= 3.0 * STEP + 1e-9


@given(places)
def test_from_rest_a_trajectory_is_as_fast_as_can_be(goal):
    time, _ = traced(0j, Maneuver(0j, 0.0, Goal(goal)))
    assert time == pytest.approx(arrival_time(0.0, 0.0, 0.0, 0.0, goal.real, goal.imag, 3.0, 3.0), rel=0.002, abs=1e-6)


def test_four_stages_add_up_and_can_be_learnt():
    robot = FourStages(2.0, 1.0, 1.0, 4.0, 2.0, 0.0, 0.2, 0.0, 0.0)
    sideways = Runs(*np.array([[3.0], [math.pi / 2], [1.0], [0.0]]))
    assert robot.time(sideways) == pytest.approx(0.2 + 0.25 + (3 - 0.125 - 0.25) + 0.5)
    runs = Runs(*np.random.default_rng(0).uniform((0.3, -3, -3, 0), (6, 3, 3, 0.5), (200, 4)).T)
    assert FourStages.fit(runs, robot.time(runs)) == pytest.approx(robot, abs=0.01)
