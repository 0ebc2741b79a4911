"""Turns the planner's commands into those that a simulator should get."""

import math
from collections.abc import Iterable

from robot_bridge_node.gate import Gate
from soccer_core.orders import Command, Commands, Feedback, Feedbacks

SILENCE = 0.1  # without commands for this long, robots are told to stop
_STOPPING = 1.0  # for how long a stop is repeated, since a datagram may be lost
_PERIOD_GAIN = 0.1
_REPORT_PERIOD = 0.06  # of feedback with no news; the tracker trusts it for over twice as long


class SimulatedBridge:
    """A simulator repeats a robot's last command, so every robot that gets no new one must be told to stop."""

    def __init__(self) -> None:
        self._gate = Gate()
        self._period = 1 / 60
        self._heard = -math.inf
        self._commanded: set[int] = set()
        self._stopping_since: dict[int, float] = {}
        self._reported: dict[int, Feedback] = {}
        self._unreported: dict[int, Feedback] = {}
        self._reported_at = -math.inf

    def relay(self, commands: Commands, now: float) -> list[Command] | None:
        """What to send now, or None if `commands` is old or repeated."""
        # When a stray planner has come and gone, ours is heard again.
        if not self._gate.admit(commands, any_run=now - self._heard >= SILENCE):
            return None
        if now - self._heard < SILENCE:
            self._period += _PERIOD_GAIN * (now - self._heard - self._period)
        self._heard = now
        sent = [self._led(each) for each in commands.obeyed]
        return sent + self._stops({each.id for each in sent}, now)

    def report(self, answers: Iterable[Feedback], now: float) -> Feedbacks | None:
        """What to publish of the robots' answers: any change at once, and the rest now and then."""
        self._unreported |= {each.id: each for each in answers}
        is_news = not self._unreported.items() <= self._reported.items()
        if not (self._unreported and (is_news or now - self._reported_at >= _REPORT_PERIOD)):
            return None
        robots, self._unreported, self._reported_at = self._unreported, {}, now
        self._reported |= robots
        return Feedbacks(tuple(robots.values()))

    def watch(self, now: float) -> list[Command]:
        """Call this often. Returns stops once the planner has fallen silent, and otherwise nothing."""
        return self.stop(now) if now - self._heard >= SILENCE else []

    def stop(self, now: float) -> list[Command]:
        """A stop for every robot that may be moving."""
        return self._stops(set(), now)

    def _stops(self, commanded: set[int], now: float) -> list[Command]:
        since = self._stopping_since | dict.fromkeys(self._commanded, now)
        self._stopping_since = {id: at for id, at in since.items() if id not in commanded and now - at < _STOPPING}
        self._commanded = commanded
        return [Command(id) for id in self._stopping_since]

    def _led(self, command: Command) -> Command:
        """A simulator's velocity turns with the robot. Aimed half a period's turn back, it is right on average."""
        kick_speed = command.kick.speed if command.kick else 0.0
        if not math.isfinite(command.velocity.length + command.spin + command.dribble + kick_speed):
            return Command(command.id)
        velocity = command.velocity.rotated(-command.spin * self._period / 2)
        return Command(command.id, velocity, command.spin, command.kick, command.dribble)
