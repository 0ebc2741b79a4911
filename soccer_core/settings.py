"""Settings are dataclass fields. ROS parameters, validation and the manual's tables all come from them.

A field that is itself a settings dataclass is a group, and its members have dotted names: `limits.speed`.
A name that Python reserves takes an underscore in code alone: the parameter `pass.min_chance` is `pass_.min_chance`.
"""

import dataclasses
import difflib
import keyword
import math
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")

_TRUTHS = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}


class BadInput(ValueError):
    """Something a user typed or saved is wrong. The message is one line that names the cause."""


class Setting(NamedTuple):
    """All that is known about one setting."""

    name: str
    default: Any  # a bool, int, float, str or tuple of floats; it gives the type
    help: str
    unit: str
    within: tuple[float, float] | None
    choices: tuple[str, ...]
    fixed: bool  # read once, at the start
    weight: bool = False  # shapes play rather than describes the set-up, so the manual lists it on a page of its own

    def parse(self, value: object) -> Any:
        """Returns `value`, however a person wrote it, in this setting's type. Raises BadInput."""
        if isinstance(self.default, bool):
            if (truth := _TRUTHS.get(str(value).strip().lower())) is None:
                raise BadInput(f"{self.name} must be true or false, not {value!r}")
            return truth
        if isinstance(self.default, str):
            return choose(str(value).strip(), self.choices, self.name) if self.choices else str(value)
        if isinstance(self.default, tuple):
            listed = isinstance(value, Iterable) and not isinstance(value, str)
            items: Any = value if listed else str(value).strip("[]() ").removesuffix(",").split(",")
            return tuple(self._number(item) for item in items)
        number = self._number(value)
        if isinstance(self.default, float):
            return number
        if not number.is_integer():
            raise BadInput(f"{self.name} must be a whole number, not {value!r}")
        return int(number)

    def _number(self, value: object) -> float:
        try:
            number = float(str(value))
        except ValueError:
            hint = "; write decimals with a point" if "," in str(value) else ""
            raise BadInput(f"{self.name} must be a number, not {value!r}{hint}") from None
        if not math.isfinite(number):
            raise BadInput(f"{self.name} must be a finite number, not {value!r}")
        if self.within and not self.within[0] <= number <= self.within[1]:
            span = f"{self.within[0]:g} and {self.within[1]:g} {self.unit}".rstrip()
            raise BadInput(f"{self.name} must lie between {span}, not {value}")
        return number


def setting(
    default: T,
    help: str,
    unit: str = "",
    within: tuple[float, float] | None = None,
    *,
    choices: Iterable[str] = (),
    fixed: bool = False,
    weight: bool = False,
) -> T:
    """Declares one field of a settings dataclass."""
    facts = {"help": help, "unit": unit, "within": within, "choices": tuple(choices), "fixed": fixed, "weight": weight}
    return dataclasses.field(default=default, metadata=facts)


def weight(default: float, help: str, unit: str = "", within: tuple[float, float] = (0.0, 1.0)) -> float:
    """Declares a weight, threshold or margin that shapes play. By default it is a share or a chance, from 0 to 1."""
    return setting(default, help, unit, within, weight=True)


def describe(settings: Any, prefix: str = "") -> Iterator[Setting]:
    """Yields every setting of an instance, with its present value as the default."""
    for field in dataclasses.fields(settings):
        value = getattr(settings, field.name)
        if dataclasses.is_dataclass(value):
            yield from describe(value, f"{prefix}{field.name.removesuffix('_')}.")
        else:
            yield Setting(prefix + field.name, value, **field.metadata)


def assign(settings: Any, name: str, value: object) -> None:
    """Checks one value and sets it in place, so that whoever holds `settings` acts on it at once. Raises BadInput."""
    known = {each.name: each for each in describe(settings)}
    name = choose(name, known, "parameter")
    head = attribute(name.partition(".")[0])
    setattr(settings, head, getattr(_replaced(settings, name, known[name].parse(value)), head))


def attribute(name: str) -> str:
    """Returns the Python name of a setting or a group."""
    return f"{name}_" if keyword.iskeyword(name) else name


def _replaced(group: Any, name: str, value: object) -> Any:
    first, _, rest = name.partition(".")
    head = attribute(first)
    return dataclasses.replace(group, **{head: _replaced(getattr(group, head), rest, value) if rest else value})


def choose(typed: str, names: Iterable[str], what: str) -> str:
    """Returns the one of `names` that was typed, in any letter case. Raises BadInput, with the nearest right name."""
    by_lower = {name.lower(): name for name in names}
    if typed.lower() in by_lower:
        return by_lower[typed.lower()]
    few = len(by_lower) <= 8
    if near := difflib.get_close_matches(typed.lower(), by_lower, n=1, cutoff=0.6 if few else 0.0):
        raise BadInput(f"unknown {what} {typed!r}; did you mean {by_lower[near[0]]!r}?")
    raise BadInput(f"unknown {what} {typed!r}; choose from {', '.join(by_lower.values())}")
