"""Driving robots by hand: keeps a person's last orders, and lets them lapse after a timeout."""

import math
from dataclasses import dataclass

from planner_node.rulebook import legal_kick
from planner_node.settings import ManualSettings
from soccer_core.geometry import ZERO, Vec, clamp
from soccer_core.manual import BallCommand
from soccer_core.models import Limits
from soccer_core.orders import Command, Intent, Kick

PRIORITY = 1000  # above any role's, since a person cannot be asked to make way
LONGEST_PERIOD = 0.1  # s of acceleration that one command to an unseen robot allows at most


@dataclass
class HandOrders:
    """A person's last orders for one robot, and when they came."""

    velocity: Vec = ZERO  # forward and left
    spin: float = 0.0
    moved_at: float = -math.inf
    ball: BallCommand = BallCommand()
    ball_at: float = -math.inf
    blind: Command = Command(0)  # the last command that the robot got while no camera saw it
    blind_at: float = -math.inf


class ManualDriving:
    """The robots that are driven by hand. Each stays so from its first order until it is released.

    `now` is the time in seconds, on the same clock as is given to `Planner.plan`.
    """

    def __init__(self) -> None:
        self.orders: dict[int, HandOrders] = {}  # by id

    @property
    def ids(self) -> tuple[int, ...]:
        """The robots that strategy should leave out of the play."""
        return tuple(sorted(self.orders))

    def move(self, id: int, velocity: Vec, spin: float, now: float) -> None:
        """Orders a velocity in the robot's own frame. One that is not finite means to stand."""
        orders = self.orders.setdefault(id, HandOrders())
        is_finite = math.isfinite(velocity.length + spin)
        orders.velocity, orders.spin, orders.moved_at = (velocity, spin, now) if is_finite else (ZERO, 0.0, now)

    def play_ball(self, id: int, ball: BallCommand, now: float) -> None:
        """Orders a kick, a chip or the dribbler. Numbers that are not finite mean none of them."""
        orders = self.orders.setdefault(id, HandOrders())
        orders.ball, orders.ball_at = ball if math.isfinite(ball.kick_speed + ball.dribble) else BallCommand(), now

    def release(self, id: int) -> None:
        """Gives a robot back to the play."""
        self.orders.pop(id, None)

    def is_silent(self, id: int, now: float, settings: ManualSettings) -> bool:
        """Returns whether the robot's last velocity has lapsed, so that it must stand."""
        return not 0 <= now - self.orders[id].moved_at <= settings.timeout

    def has_lapsed(self, id: int, now: float, settings: ManualSettings) -> bool:
        """Returns whether none of the robot's orders holds any more."""
        return self.is_silent(id, now, settings) and now - self.orders[id].ball_at > settings.timeout

    def intent(self, id: int, heading: float, now: float, settings: ManualSettings) -> Intent:
        """Returns the orders that still hold, as the intent of a robot with this heading."""
        orders = self.orders[id]
        velocity, spin = (ZERO, 0.0) if self.is_silent(id, now, settings) else (orders.velocity, orders.spin)
        ball = orders.ball if 0 <= now - orders.ball_at <= settings.timeout else BallCommand()
        kick = Kick(ball.kick_speed, ball.chip, ball.forced) if ball.kick_speed > 0 else None
        velocity = velocity.capped(settings.speed).rotated(heading)
        return Intent(id, None, velocity, spin=spin, kick=kick, dribble=ball.dribble, priority=PRIORITY)

    def blind_command(self, id: int, now: float, settings: ManualSettings, limits: Limits, may_play: bool) -> Command:
        """Returns the command for a robot that no camera sees. It keeps to the limits, but can avoid nothing."""
        orders, intent = self.orders[id], self.intent(id, 0.0, now, settings)
        period = clamp(now - orders.blind_at, 0.0, LONGEST_PERIOD)
        last = orders.blind if now - orders.blind_at <= LONGEST_PERIOD else Command(id)
        wanted = intent.velocity.capped(min(settings.blind_speed, limits.speed))
        velocity = last.velocity + (wanted - last.velocity).capped(limits.acceleration * period)
        top, change = min(settings.blind_spin, limits.spin), limits.spin_acceleration * period
        spin = clamp(clamp(intent.spin, -top, top), last.spin - change, last.spin + change)
        command = Command(id, velocity, spin)
        if may_play:
            command = command._replace(
                kick=legal_kick(intent.kick, velocity.x), dribble=clamp(intent.dribble, 0.0, 1.0)
            )
        orders.blind, orders.blind_at = command, now
        return command
