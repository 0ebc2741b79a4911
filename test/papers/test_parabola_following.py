"""MRL's eq. 6 to 10, and a robot that drives by them."""

import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from planner_node.routes.parabola_motion import ParabolicArc, velocity_along
from rigs.planner.practice import Practice
from soccer_core.geometry import ZERO, Vec, angle_between, polar
from soccer_core.league import Color
from soccer_core.orders import Intent

angles = st.floats(-math.pi, math.pi)
arcs = st.builds(
    ParabolicArc,
    st.just(ZERO),
    st.builds(polar, angles, st.floats(0.1, 6)),
    st.builds(polar, angles),
    st.floats(0.2, 20),
)
STRAIGHT = ParabolicArc(ZERO, Vec(2.0, 0.0), Vec(1.0, 0.0), 1.0)


@given(arcs)
def test_the_arc_length_is_that_of_many_short_chords(arc):
    u = np.linspace(0.0, 1.0, 2000)
    points = u * complex(*arc.end) + u * (1 - u) * complex(*arc.bulge)
    assert arc.length == pytest.approx(np.abs(np.diff(points)).sum(), rel=1e-4)


@given(arcs)
def test_an_arc_is_found_again_from_its_points_and_holds_as_its_start_moves_on(arc):
    assume(arc.bulge.length > 0.01)
    assert ParabolicArc.through(arc.points).bulge == pytest.approx(arc.bulge, abs=1e-6)
    middle = arc.points[6]
    assert arc._replace(start=Vec(middle.real, middle.imag)).points[::2] == pytest.approx(arc.points[6:])


@given(arcs, st.builds(polar, angles, st.floats(0, 3)))
def test_the_next_velocity_is_within_reach_and_no_further_off_the_tangent(arc, last):
    assume(arc.tangent.dot(last) > 1e-6)
    velocity = velocity_along(arc, last, 3.0, 3.0, 0.02)
    assert velocity.distance(last) <= 0.06 + 1e-9
    if abs(arc.tangent.cross(last)) <= 0.06:
        assert arc.tangent.cross(velocity) == pytest.approx(0.0, abs=1e-9)
    else:
        assert angle_between(velocity, arc.tangent) < angle_between(last, arc.tangent)


@pytest.mark.parametrize(("last", "expected"), [(1.0, 1.1), (1.95, 2.05), (2.0, 1.9), (-1.0, -0.9)])
def test_it_speeds_up_until_it_must_brake(last, expected):
    assert velocity_along(STRAIGHT, Vec(last, 0.0), 3.0, 1.0, 0.1) == pytest.approx((expected, 0.0))


def test_a_robot_keeps_to_one_parabola_until_it_sees_its_target():
    practice, target, arcs = Practice(), Vec(2.5, 0.0), []
    practice.place(Color.BLUE, {0: Vec(-2.5, 0.0)})
    practice.place(Color.YELLOW, {0: Vec(-0.5, 0.1), 1: Vec(1.0, -0.1)})
    practice.run(0.3)
    practice.blue.planner.settings.follower = "parabola"
    practice.order(Intent(0, target))

    def is_there():
        driver = practice.blue.planner._drivers[0]
        arcs.extend(filter(None, [getattr(driver, "arc", None)]))
        return practice.robot().position.distance(target) < 0.03

    assert practice.run(5.0, is_there) < 4.0 and not practice.crashes
    first, last = arcs[0], arcs[-1]
    assert last.focal_length == first.focal_length and last.start.distance(first.start) > 1.0
    u = np.linspace(0.0, 1.0, 1000)
    curve = complex(*first.start) + u * complex(*(first.end - first.start)) + u * (1 - u) * complex(*first.bulge)
    assert max(np.abs(curve - complex(*each.start)).min() for each in arcs) < 0.05
