"""`view.memory`: the quickest way for a play to remember something from one cycle to the next."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

T = TypeVar("T")


class Memory:
    """Keeps values under keys that the caller makes up, for as long as each is asked for in every cycle.

    The built-in analyses and skills use the typed objects of `strategy_node.state` instead.
    """

    def __init__(self) -> None:
        self._last: dict[Hashable, Any] = {}
        self._present: dict[Hashable, Any] = {}

    def next_cycle(self) -> None:
        """Forgets whatever was not asked for in the cycle that has just ended."""
        self._last, self._present = self._present, {}

    def keep(self, make: Callable[[], T], *key: Hashable) -> T:
        """Returns the same object as in the last cycle, or else a new one from `make`."""
        key, present = (make, *key), self._present
        kept: T = present[key] if key in present else self._last[key] if key in self._last else make()
        present[key] = kept
        return kept

    def latch(self, *key: Hashable, on: bool, off: bool) -> bool:
        """Returns True from when `on` holds until `off` does: a decision with hysteresis."""
        state = self._present[key] = on or (self._last.get(key, False) and not off)
        return state

    def first(self, value: T, *key: Hashable) -> T:
        """Returns `value` as it was in the first of the unbroken run of cycles that asked."""
        return cast(T, self._present.setdefault(key, self._last.get(key, value)))

    def best(self, costs: dict[T, float], *key: Hashable, bonus: float) -> T:
        """Returns the cheapest option, after taking `bonus` off the cost of the last cycle's choice."""
        last = self._last.get(key)
        choice = self._present[key] = min(costs, key=lambda option: costs[option] - bonus * (option == last))
        return choice
