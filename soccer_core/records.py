"""Hands settings to a kernel as data, so that changing one compiles nothing."""

import dataclasses
from collections import deque
from collections.abc import Sequence
from typing import Any, TypeVar, cast

import numpy as np

Group = TypeVar("Group")

_recent: deque[tuple[Any, Sequence[Any]]] = deque(
    maxlen=8
)  # searched by ==, which is far quicker than hashing many numbers


def boxed(group: Group) -> Sequence[Group]:
    """Returns a frozen dataclass or a named tuple, of numbers or of more such groups, as an array of one record.

    A kernel reads it by the same names, as `box[0].limits.speed`. Numba takes an array several times as fast as it
    takes a tuple or a bare record.
    """
    for known, box in _recent:
        if type(known) is type(group) and known == group:
            return box
    values, layout = _flattened(group)
    _recent.appendleft((group, cast(Sequence[Any], np.rec.array([values], layout).view(np.ndarray))))
    return _recent[0][1]


def _flattened(value: Any) -> tuple[Any, Any]:
    """Returns a value as nested tuples of floats, and their NumPy layout."""
    if isinstance(value, (int, float)):
        return float(value), np.float64
    members = vars(value) if dataclasses.is_dataclass(value) else value._asdict()
    values, layouts = zip(*map(_flattened, members.values()), strict=True)
    return values, list(zip(members, layouts, strict=True))
