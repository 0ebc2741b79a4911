"""The Hungarian method, against SciPy's."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.optimize import linear_sum_assignment

from strategy_node.analysis.hungarian import cheapest_columns

SHAPES = st.tuples(st.integers(0, 11), st.integers(0, 11)).map(sorted).map(tuple)


@given(arrays(float, SHAPES, elements=st.floats(-1e3, 1e3) | st.sampled_from([0.0, 1.0, 2.0]), fill=st.nothing()))
def test_no_assignment_is_cheaper(costs):
    columns = cheapest_columns(costs)
    assert len(set(columns)) == len(costs)
    least = costs[linear_sum_assignment(costs)].sum()
    assert sum(costs[each] for each in enumerate(columns)) == pytest.approx(least, abs=1e-6)


@pytest.mark.parametrize("costs", [[[np.nan, 1.0]], [[np.inf]], [[1.0], [2.0]]])
def test_a_problem_without_a_solution_is_refused(costs):
    with pytest.raises(ValueError, match="an assignment needs"):
        cheapest_columns(np.array(costs))
