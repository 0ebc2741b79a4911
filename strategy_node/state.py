"""The small objects in which analyses, roles and skills carry a decision from one cycle to the next.

Each remembers only for as long as it is used in every cycle. After a gap it starts afresh, so a robot that comes back
to a role finds nothing stale, and nobody has to reset anything.
"""

from collections.abc import Callable
from typing import Generic, Protocol, TypeVar

T = TypeVar("T")

NEVER = -2  # the number of a cycle that is not the one before any other


class Now(Protocol):
    """What these objects need of the view: the cycle's number and its time."""

    cycle: int
    time: float


class Hysteresis:
    """A yes or no that turns on under one condition and off under another, as a thermostat does."""

    def __init__(self) -> None:
        self.is_on = False
        self._was_on, self._cycle = False, NEVER

    def update(self, now: Now, on: bool, off: bool) -> bool:
        """Returns True from the cycle in which `on` holds until the one in which only `off` does."""
        if now.cycle != self._cycle:
            self._was_on, self._cycle = self.is_on and now.cycle == self._cycle + 1, now.cycle
        self.is_on = on or (self._was_on and not off)
        return self.is_on


class StickyChoice(Generic[T]):
    """A choice among options that favours the last cycle's winner: hysteresis for more than two options."""

    def __init__(self) -> None:
        self.chosen: T | None = None
        self._previous: T | None = None
        self._cycle = NEVER

    def cheapest(self, now: Now, costs: dict[T, float], bonus: float) -> T:
        """Returns the option of least cost, after taking `bonus` off the cost of the last cycle's choice."""
        if now.cycle != self._cycle:
            self._previous, self._cycle = self.chosen if now.cycle == self._cycle + 1 else None, now.cycle
        if self._previous is not None and self._previous in costs:
            costs = {**costs, self._previous: costs[self._previous] - bonus}
        self.chosen = min(costs, key=costs.__getitem__)
        return self.chosen


class FirstValue(Generic[T]):
    """Holds on to the first value that it is given, such as where the ball lay when a penalty began."""

    value: T

    def __init__(self) -> None:
        self._cycle = NEVER

    def get(self, now: Now, value: T) -> T:
        """Returns `value` as it was in the first cycle of this unbroken run of calls."""
        if now.cycle > self._cycle + 1:
            self.value = value
        self._cycle = now.cycle
        return self.value


class Timer:
    """Measures for how long a condition has held: call it in each cycle in which it does."""

    def __init__(self) -> None:
        self.start: FirstValue[float] = FirstValue()

    def elapsed(self, now: Now) -> float:
        """Returns the seconds since the first cycle of this unbroken run of calls."""
        return now.time - self.start.get(now, now.time)


class Expiring(Generic[T]):
    """Holds a larger piece of state, and replaces it with a new one after a cycle in which it was not used."""

    def __init__(self, make: Callable[[], T]) -> None:
        self.value = make()
        self._make, self._cycle = make, NEVER

    def get(self, now: Now) -> T:
        """Returns the state, and keeps it for the next cycle."""
        value = self.peek(now)
        self.keep(now)
        return value

    def peek(self, now: Now) -> T:
        """Returns the state without keeping it: whatever is done to it is forgotten unless `keep` follows."""
        if now.cycle > self._cycle + 1:
            self.value = self._make()
        return self.value

    def keep(self, now: Now) -> None:
        """Keeps the state for the next cycle."""
        self._cycle = now.cycle
