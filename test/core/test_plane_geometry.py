"""Points, angles and shapes."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from soccer_core.geometry import ZERO, Rect, Vec, angle_between, distance_to_segment, polar, wrap

numbers = st.floats(-20, 20)
vectors = st.builds(Vec, numbers, numbers)


@given(st.floats(-1000, 1000))
def test_wrap_keeps_the_direction(angle):
    assert -math.pi <= wrap(angle) <= math.pi
    assert polar(wrap(angle)) == pytest.approx(polar(angle), abs=1e-9)


@given(vectors, numbers)
def test_turning_keeps_the_length_and_can_be_undone(vector, angle):
    assert vector.rotated(angle).length == pytest.approx(vector.length, abs=1e-9)
    assert vector.rotated(angle).rotated(-angle) == pytest.approx(vector, abs=1e-9)


@given(vectors, vectors, vectors, st.floats(0, 1))
def test_no_point_of_a_segment_is_nearer_than_the_nearest(point, start, end, share):
    assert distance_to_segment(point, start, end) <= point.distance(start + share * (end - start)) + 1e-9


@given(vectors, st.floats(0, 10))
def test_a_capped_vector_keeps_its_direction(vector, length):
    assert vector.capped(length).length == pytest.approx(min(length, vector.length), abs=1e-9)
    assert vector.capped(length).cross(vector) == pytest.approx(0, abs=1e-9)


@given(vectors)
def test_a_rectangle_holds_its_nearest_point(point):
    rect = Rect(-1, -2, 3, 4)
    assert rect.contains(rect.nearest(point))
    assert (rect.distance(point) == 0) == rect.contains(point)


def test_directions_with_no_length_are_harmless():
    assert ZERO.unit == (1, 0)
    assert angle_between(ZERO, Vec(1, 1)) == 0
