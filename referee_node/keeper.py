"""Decides when to ask the game controller for another keeper."""

import math

from referee_node.settings import NO_KEEPER
from soccer_core.game import GameState, Phase

_ALLOWED = (Phase.HALT, Phase.STOP, Phase.TIMEOUT)  # stricter than the rules, as the game controller is
_RETRY_PERIOD = 2.0


class KeeperWish:
    """Asks until the referee's packets show the wish, and then no more, so that its operator has the last word."""

    def __init__(self) -> None:
        self._granted: tuple[int, str | None] | None = None
        self._asked_at = -math.inf

    def is_due(self, keeper: int, game: GameState, source: str | None, now: float) -> bool:
        """A new `source` is a restarted game controller, which may have forgotten."""
        wish = keeper, source
        if keeper in (NO_KEEPER, game.us.keeper):
            self._granted = wish
        if wish == self._granted or game.phase not in _ALLOWED or now - self._asked_at < _RETRY_PERIOD:
            return False
        self._granted, self._asked_at = None, now
        return True
