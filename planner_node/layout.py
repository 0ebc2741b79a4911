"""Lays annotated classes out as NumPy records, which kernels read and write in place, by the same field names.

A kernel hands a record to another as one pointer. From Python, Numba takes an array of one record fifteen times as fast
as the bare record, so the kernels that Python calls take a `Box`.
"""

import dataclasses
import struct
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Annotated, Any, Protocol, TypeVar, cast, get_args, get_origin, get_type_hints

import numpy as np

Content_co = TypeVar("Content_co", covariant=True)
Content = TypeVar("Content")


class Box(Protocol[Content_co]):
    """An array of one record. `box[0]` is the record."""

    def __getitem__(self, index: int, /) -> Content_co: ...


def new_box(kind: type[Content]) -> Box[Content]:
    """Returns a box whose record has the fields of `kind`, all zero."""
    return np.zeros(1, layout(cast(Any, kind)))


def field_of(box: Any, name: str) -> Any:
    """Returns a view of one field of a box. Python reads and writes `view[0]` much faster than `box[0].name`."""
    return box[name]


def writer(box: Any, name: str) -> Callable[..., None]:
    """Returns a fast function that overwrites one field of a box, which must be a record of numbers.

    It takes the numbers in their order, and each complex one as x and y.
    """
    record, offset = box.dtype.fields[name]
    codes = "".join(record[field].char.replace("D", "dd") for field in record.names)
    return partial(struct.Struct(codes).pack_into, box.view(np.uint8).data, offset)


@lru_cache
def layout(kind: Any) -> np.dtype[Any]:
    """Returns the dtype for a number's type, a class, or an array declared as `Annotated[hint, item type, *shape]`.

    Fields that hold text are left out.
    """
    if get_origin(kind) is Annotated:
        _, item, *shape = get_args(kind)
        return np.dtype((layout(item), tuple(shape)))
    if hints := get_type_hints(kind, include_extras=True):
        fields = [(name, layout(hint)) for name, hint in hints.items() if hint is not str]
        return np.dtype((np.record, np.dtype(fields, align=True)))
    return np.dtype(kind)


def numbers_of(settings: Any) -> tuple[Any, ...]:
    """Returns the values of a settings dataclass, nested as in its layout."""
    values = [value for value in vars(settings).values() if not isinstance(value, str)]
    return tuple(numbers_of(value) if dataclasses.is_dataclass(value) else value for value in values)
