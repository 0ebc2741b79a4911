"""Hands a group of settings to a kernel as data, so that changing one compiles nothing."""

import dataclasses
from functools import lru_cache
from typing import Any, TypeVar, cast

import numpy as np

Group = TypeVar("Group")


def as_record(group: Group) -> Group:
    """Returns a frozen dataclass of numbers as a NumPy record, whose fields a kernel reads by the same names."""
    return cast(Group, _record(group))


@lru_cache(maxsize=64)
def _record(group: Any) -> np.record:
    values = dataclasses.asdict(group)
    return np.rec.array([tuple(values.values())], [(name, np.float64) for name in values])[0]
