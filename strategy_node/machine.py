"""State machines whose states have an entry, an update and an exit (UPennalizers 2014, section 5)."""

from __future__ import annotations

from typing import Generic, TypeVar

Input = TypeVar("Input")
Output = TypeVar("Output")

MAX_TRANSITIONS = 8  # in one cycle; more means that the states form a loop


class MachineState(Generic[Input, Output]):
    """One state of a machine. It keeps what it needs in its own fields."""

    def enter(self, given: Input) -> None:
        """Runs once, before the first update."""

    def update(self, given: Input) -> Output | MachineState[Input, Output]:
        """Returns this cycle's result, or the state that takes over at once."""
        raise NotImplementedError

    def exit(self, given: Input) -> None:
        """Runs once, when another state takes over."""


class Machine(Generic[Input, Output]):
    """Holds the present state, and carries out the transitions."""

    def __init__(self) -> None:
        self.state: MachineState[Input, Output] | None = None

    def run(self, first: type[MachineState[Input, Output]], given: Input) -> Output:
        """Updates the present state, or `first` at the start, until one returns a result."""
        if self.state is None:
            self.state = first()
            self.state.enter(given)
        for _ in range(MAX_TRANSITIONS):
            result = self.state.update(given)
            if not isinstance(result, MachineState):
                return result
            self.state.exit(given)
            self.state = result
            self.state.enter(given)
        raise RuntimeError(f"the states round {type(self.state).__name__} hand over to each other without end")
