"""Tracker, strategy and planner do today what they did when the references were stored."""

import pytest

from rigs import references


@pytest.mark.parametrize("case", references.CASES)
def test_the_team_plays_as_in_the_reference(case):
    difference = references.first_difference(references.load(case), references.CASES[case]())
    assert difference is None, f"{difference}. If play was meant to change, run `make references`"


def test_a_difference_is_named_by_its_first_frame_stage_and_robot():
    stored = references.load("recording")
    fresh = stored + references.TOLERANCE
    assert references.first_difference(stored, fresh) is None
    fresh[40:, 2, 1] += 1
    fresh[40:, 1, 3] += 1
    assert references.first_difference(stored, fresh) == "frame 40: the strategy's output for robot 3 differs"
    assert references.first_difference(stored, stored[:9]) == f"there are 9 frames, not {len(stored)}"
