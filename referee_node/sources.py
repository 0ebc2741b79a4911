"""Stays with one game controller where several can be heard."""

import math
from typing import NamedTuple

_REMEMBERED = 16
_WARNING_TIME = 3.0


class _Rival(NamedTuple):
    first_heard: float
    last_heard: float


class Sources:
    """Follows the first source until it falls silent, or until another lists our name and it does not."""

    def __init__(self) -> None:
        self.followed: str | None = None
        self.heard = -math.inf
        self._lists_us = False
        self._rivals: dict[str, _Rival] = {}

    def admit(self, source: str, lists_us: bool, now: float, silence: float) -> bool:
        if source != self.followed:
            rival = self._rivals[source] = self._rivals.pop(source, _Rival(now, now))._replace(last_heard=now)
            if len(self._rivals) > _REMEMBERED:
                del self._rivals[next(iter(self._rivals))]
            # A restarted game controller comes after ours. One that ran beside ours, without our name, is another field's.
            stranger = self._lists_us and not lists_us and rival.first_heard < self.heard
            if stranger or not (now - self.heard > silence or (lists_us and not self._lists_us)):
                return False
            self.followed = source
            del self._rivals[source]
        self.heard, self._lists_us = now, lists_us
        return True

    def ignored(self, now: float) -> list[str]:
        return [source for source, rival in self._rivals.items() if now - rival.last_heard < _WARNING_TIME]
