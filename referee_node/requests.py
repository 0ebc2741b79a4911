"""Decides what to ask the game controller for: another keeper, or a substitution."""

import math

from referee_node.settings import NO_KEEPER
from soccer_core.game import GameState, Phase
from soccer_core.league import Stage
from soccer_core.world import World

STOPPAGES = (Phase.HALT, Phase.STOP, Phase.TIMEOUT)  # the game controller changes a keeper only in these
RETRY_PERIOD = 2.0  # s
CONFIRMATION_TIME = 0.5  # s for which a robot must stay broken in a stoppage, since a substitution halts the game


class KeeperRequest:
    """Asks for a keeper until the referee's packets show it, and then no more: the operator has the last word."""

    def __init__(self) -> None:
        self._granted: tuple[int, str | None] | None = None
        self._asked_at = -math.inf

    def is_due(self, keeper: int, game: GameState, source: str | None, now: float) -> bool:
        """Whether to ask for `keeper` now. A new `source` is a restarted game controller, which may have forgotten."""
        wish = keeper, source
        if keeper in (NO_KEEPER, game.us.keeper):
            self._granted = wish
        if wish == self._granted or game.phase not in STOPPAGES or now - self._asked_at < RETRY_PERIOD:
            return False
        self._granted, self._asked_at = None, now
        return True


class StandInKeeper:
    """Picks a robot to stand in for a keeper that cannot drive or kick, until that one has recovered."""

    def __init__(self) -> None:
        self.wanted = NO_KEEPER  # the robot to ask for, while there is a reason to
        self._regular = self._stand_in = self._preferred = NO_KEEPER
        self._ever_seen: set[int] = set()

    def update(self, world: World, keeper: int, preferred: int) -> None:
        """Renews `wanted`. `keeper` is the referee's, and `preferred` the user's, who becomes the regular one."""
        if preferred not in (self._preferred, NO_KEEPER) and self._regular != NO_KEEPER:
            self._regular = preferred
        self._preferred = preferred
        present = {robot.id: robot.position for robot in world.friends}
        fit = present.keys() - {each.id for each in world.health if not (each.drives and each.kicks)}
        self._ever_seen |= present.keys()
        if keeper in fit and keeper != self._stand_in:  # the regular keeper is back, or the operator chose another
            self._regular = self._stand_in = NO_KEEPER
        elif fit and self._stand_in not in fit and self._needs_replacing(keeper, keeper in present):
            self._regular = keeper if self._regular == NO_KEEPER else self._regular
            sound = fit - {each.id for each in world.health}
            self._stand_in = min(sound or fit, key=lambda id: present[id].distance(world.field.our_goal))
        self.wanted = self._regular if self._regular in fit else self._stand_in

    def _needs_replacing(self, keeper: int, is_seen: bool) -> bool:
        """Whether an unfit keeper is to go. A stand-in that vanishes stays, since a camera is likelier at fault."""
        return is_seen or (keeper in self._ever_seen and keeper != self._stand_in)


class SubstitutionRequest:
    """Asks once for each robot that cannot drive, and takes that back if the robot recovers before the game halts."""

    def __init__(self) -> None:
        self._broken_since: dict[int, float] = {}
        self._asked_for: set[int] = set()
        self._pending = False
        self._stage, self._count = Stage.NORMAL_FIRST_HALF_PRE, 0

    def change(self, world: World, game: GameState, limit: int) -> bool | None:
        """Returns True to ask, False to take that back, or None. It asks at most `limit` times in a half."""
        present = {robot.id for robot in world.friends}
        broken = {each.id for each in world.health if not each.drives and each.id in present}
        self._broken_since = {id: self._broken_since.get(id, world.time) for id in broken}
        self._asked_for &= broken
        if game.stage is not self._stage:
            self._stage, self._count = game.stage, 0
        if game.phase is not Phase.STOP:
            self._pending = False  # people can reach the robots now
            return None
        if self._pending and not broken:
            self._pending, self._count = False, self._count - 1
            return False
        confirmed = {id for id, since in self._broken_since.items() if world.time - since >= CONFIRMATION_TIME}
        # When most robots stand still, the radio or the emergency stop is to blame.
        if self._pending or confirmed <= self._asked_for or self._count >= limit or 2 * len(broken) > len(present):
            return None
        self._pending, self._asked_for, self._count = True, broken, self._count + 1
        return True
