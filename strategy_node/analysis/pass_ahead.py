"""Triton's pass-ahead machine (2021, section 5.2), which follows a pass from its preparation until it ends.

The ball leaves before the receiver has arrived, so the receiver must stay the chaser while it is on its way.
"""

from soccer_core.geometry import angle_between
from strategy_node.analysis.passes import Pass
from strategy_node.analysis.situation import Situation
from strategy_node.machine import Machine, MachineState

PassState = MachineState[Situation, Pass | None]


class PassAhead:
    """Knows which pass is being prepared, and notices when it has been kicked."""

    def __init__(self) -> None:
        self.machine: Machine[Situation, Pass | None] = Machine()

    def update(self, situation: Situation) -> Pass | None:
        """Returns the pass that is on its way, if there is one."""
        return self.machine.run(_Preparing, situation)

    def intend(self, intended: Pass, time: float) -> None:
        """Notes that the passer is trying to kick this pass."""
        if isinstance(self.machine.state, _Preparing):
            self.machine.state.intended, self.machine.state.time = intended, time


class _Preparing(PassState):
    """The receiver runs, and the passer lines up and waits until the ball would not get there first."""

    intended: Pass | None = None
    time = 0.0

    def update(self, situation: Situation) -> PassState | None:
        # A kick shows in the world a few frames after the passer last meant it.
        recent = situation.time - self.time < situation.settings.pass_.kicked_timeout
        if self.intended and recent and _was_kicked(situation, self.intended):
            return _Travelling(self.intended)
        return None


class _Travelling(PassState):
    """The ball is on its way, until somebody has it, it goes astray, or the receiver drops out."""

    def __init__(self, taken: Pass) -> None:
        self.taken = taken

    def enter(self, situation: Situation) -> None:
        self.direction, self.start = situation.ball.velocity, situation.time

    def update(self, situation: Situation) -> Pass | PassState:
        settings = situation.settings.pass_
        carrier, is_fresh = situation.carrier, situation.time - self.start < settings.kicked_timeout
        ended = situation.foe_carrier or (carrier and not (is_fresh and carrier.id == self.taken.passer))
        slow = situation.ball_speed < settings.kicked_speed / 2
        astray = angle_between(situation.ball.velocity, self.direction) > settings.astray_angle
        return _Preparing() if ended or slow or astray or not situation.friend(self.taken.receiver) else self.taken


def _was_kicked(situation: Situation, intended: Pass) -> bool:
    """Whether the ball is leaving the passer toward the pass's target."""
    ball, passer, settings = situation.ball, situation.friend(intended.passer), situation.settings.pass_
    return (
        passer is not None
        and (ball.velocity - passer.velocity).dot(situation.flight.direction) > settings.kicked_speed
        and 0 < (ball.position - passer.position).dot(situation.flight.direction) < settings.kicked_distance
        and angle_between(ball.velocity, intended.target - passer.position) < settings.astray_angle
    )
