"""The safety rules that stand between the planner and every link. docs/robot.md lists them."""

import math
from collections.abc import Callable, Iterable

from robot_bridge_node.gate import TIMEOUT, StallGate, absurdity
from robot_bridge_node.link import Link
from soccer_core.field import MAX_ROBOT_ID
from soccer_core.orders import Command, Commands, Feedback, Feedbacks

FEEDBACK_PERIOD = 0.055  # s, for feedback with no news; the tracker trusts it for over twice as long


class Bridge:
    """Hands a link only the commands that are safe to obey, and has it stop every robot that gets none.

    It serves the whole team, or `only` one robot. `dropped` is told the reason for whatever is thrown away.
    The methods return the bytes to send, which may be none. `now` is any monotonic clock, in seconds.
    """

    def __init__(
        self, link: Link, only: int | None = None, dropped: Callable[[str], object] = lambda reason: None
    ) -> None:
        self.link, self.gate = link, StallGate()
        self._only, self._dropped = only, dropped
        self._commanded: set[int] = set() if only is None else {only}  # the robots that may be moving
        self._commanded_at = -math.inf
        self._stopping_since: dict[int, float] = {}
        self._forcing: set[int] = set()  # the robots whose forced kick has been sent
        self._reported: dict[int, tuple[bool, bool]] = {}  # each robot's ball sensor and kicker, as last published
        self._unreported: dict[int, Feedback] = {}
        self._reported_at = -math.inf

    def command(self, commands: Commands, now: float) -> bytes:
        """Returns the bytes for new commands, with a stop for each robot whose command is missing or unsound."""
        robots = [each for each in commands.robots if self._only in (None, each.id)]
        is_for_others = self._only is not None and not (robots or commands.emergency_stop)
        if is_for_others or not self.gate.admit(commands, now):
            return b""
        obeyed = self._checked(robots)
        if commands.emergency_stop:
            obeyed = {id: Command(id) for id in obeyed}
        if not self.link.guards_kicks:
            self._force_once(obeyed)
        self._commanded_at = now
        obeyed |= {id: Command(id) for id in self._robots_to_stop(obeyed, now)}
        if not obeyed:
            return b""
        data = self._from_link(lambda: self.link.encode([obeyed[id] for id in sorted(obeyed)], now))
        if data is None:
            self._commanded_at = -math.inf
            return self.stop(now)
        return data

    def cycle(self, now: float) -> bytes:
        """Returns the bytes to send at each of the link's periods: stops, once commands have ceased."""
        if now + self.link.period > self._commanded_at + TIMEOUT:  # the next period would be too late
            return self.stop(now)
        return self._from_link(lambda: self.link.idle(now)) or b""

    def stop(self, now: float) -> bytes:
        """Returns the bytes that stop every robot that may be moving."""
        ids = sorted(self._robots_to_stop((), now))
        return (self._from_link(lambda: self.link.stop(ids, now)) or b"") if ids else b""

    def hear(self, data: bytes, now: float) -> None:
        """Has the link decode bytes from the robots, and keeps their feedback for `report`."""
        try:
            for feedback in self.link.decode(data, now):
                self._unreported[feedback.id] = _well_typed(feedback)
        except Exception as error:  # noqa: BLE001 - a user's link may raise anything at a bad packet
            self._dropped(f"{type(error).__name__}: {error}")

    def report(self, now: float) -> Feedbacks | None:
        """Returns the feedback that is due: at once if a ball sensor or a kicker has changed, or else periodically."""
        states = {id: (each.has_ball, each.kicker_ready) for id, each in self._unreported.items()}
        is_news = not states.items() <= self._reported.items()
        if not (states and (is_news or now - self._reported_at >= FEEDBACK_PERIOD)):
            return None
        robots, self._unreported, self._reported_at = self._unreported, {}, now
        self._reported |= states
        return Feedbacks(tuple(robots.values()))

    def _checked(self, robots: Iterable[Command]) -> dict[int, Command]:
        """Returns the commands by id, with a stop in place of each that is absurd or has a twin."""
        checked: dict[int, Command] = {}
        for command in robots:
            if not 0 <= command.id <= MAX_ROBOT_ID:
                self._dropped(f"there is no robot {command.id}")
            elif reason := "two commands at once" if command.id in checked else absurdity(command):
                self._dropped(f"stopped robot {command.id} for {reason}")
                checked[command.id] = Command(command.id)
            else:
                checked[command.id] = command
        return checked

    def _force_once(self, commands: dict[int, Command]) -> None:
        """Takes a forced kick out of each command that only repeats it."""
        for id, command in commands.items():
            if not (command.kick and command.kick.forced):
                self._forcing.discard(id)
            elif id in self._forcing:
                commands[id] = command._replace(kick=None)
            else:
                self._forcing.add(id)

    def _robots_to_stop(self, commanded: Iterable[int], now: float) -> Iterable[int]:
        """Notes which robots have a command now, and returns those that had one earlier and must still be stopped."""
        since = self._stopping_since | dict.fromkeys(self._commanded, now)
        self._commanded = set(commanded)
        self._stopping_since = {
            id: time for id, time in since.items() if id not in self._commanded and now - time < self.link.stop_duration
        }
        return self._stopping_since

    def _from_link(self, call: Callable[[], bytes]) -> bytes | None:
        """Returns the bytes that a method of the link returns, or None if it fails."""
        try:
            return bytes(memoryview(call()))
        except Exception as error:  # noqa: BLE001 - a fault in a user's link must stop the robots, and not the node
            self._dropped(f"the link failed with {type(error).__name__}: {error}")
            return None


def _well_typed(feedback: Feedback) -> Feedback:
    """Returns the feedback in the types that its message needs. Raises an exception if it has no such form."""
    id, has_ball, kicker_ready, battery, faults, loss, round_trip = feedback
    if id not in range(MAX_ROBOT_ID + 1):
        raise ValueError(f"feedback from robot {id}")
    volts = None if battery is None else float(battery)
    return Feedback(int(id), bool(has_ball), bool(kicker_ready), volts, str(faults), float(loss), float(round_trip))
