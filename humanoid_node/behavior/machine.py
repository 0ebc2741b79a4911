"""What the head's and the body's finite state machines share."""

from enum import Enum
from typing import Generic, TypeVar

S = TypeVar("S", bound=Enum)


class StateMachine(Generic[S]):
    """Holds a state, and the time at which it was entered."""

    def __init__(self, state: S, now: float) -> None:
        self.state, self.entered = state, now

    def enter(self, state: S, now: float) -> None:
        """Changes to a state, unless that is the present one."""
        if state is not self.state:
            self.state, self.entered = state, now
