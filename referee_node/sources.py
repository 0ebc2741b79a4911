"""Stays with one game controller where several can be heard."""

import math

_REMEMBERED = 16


class Sources:
    """Follows the first source until it falls silent, or until another lists our name and it does not."""

    def __init__(self) -> None:
        self.followed: str | None = None
        self.heard = -math.inf
        self.lists_us = False
        self._others: dict[str, float] = {}  # when each was first heard

    def admit(self, source: str, lists_us: bool, now: float, silence: float) -> bool:
        """Notes a packet from `source`, and returns whether that is the game controller to obey."""
        if source != self.followed:
            first_heard = self._others[source] = self._others.pop(source, now)
            if len(self._others) > _REMEMBERED:
                del self._others[next(iter(self._others))]
            # A restart comes after ours. One that ran beside ours, without our name, is another field's.
            stranger = self.lists_us and not lists_us and first_heard < self.heard
            if stranger or not (now - self.heard > silence or (lists_us and not self.lists_us)):
                return False
            self.followed = source
            del self._others[source]
        self.heard, self.lists_us = now, lists_us
        return True
