"""State machines whose stages have an entry, an update and an exit (UPennalizers 2014, section 5)."""

from __future__ import annotations

from typing import Generic, TypeVar

Input = TypeVar("Input")
Output = TypeVar("Output")


class Stage(Generic[Input, Output]):
    def enter(self, given: Input) -> None:
        """Runs once, before the first update."""

    def update(self, given: Input) -> Output | Stage[Input, Output]:
        """This cycle's result, or the stage that takes over at once."""
        raise NotImplementedError

    def exit(self, given: Input) -> None:
        """Runs once, when another stage takes over."""


class Machine(Generic[Input, Output]):
    def __init__(self) -> None:
        self.stage: Stage[Input, Output] | None = None

    def run(self, first: type[Stage[Input, Output]], given: Input) -> Output:
        if self.stage is None:
            self.stage = first()
            self.stage.enter(given)
        for _ in range(8):
            result = self.stage.update(given)
            if not isinstance(result, Stage):
                return result
            self.stage.exit(given)
            self.stage = result
            self.stage.enter(given)
        raise RuntimeError(f"the stages round {type(self.stage).__name__} hand over to each other without end")
