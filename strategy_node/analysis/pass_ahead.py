"""Triton's pass-ahead machine (2021, section 5.2). The ball leaves before the receiver arrives; both are locked."""

from soccer_core.geometry import angle_between
from strategy_node.analysis.passes import Pass
from strategy_node.analysis.situation import Situation
from strategy_node.machine import Machine, Stage

ASTRAY = 0.45  # rad off the intended line: the ball was deflected, or that was not the pass
KICKED = 1.0  # m/s

PassStage = Stage[Situation, Pass | None]


class PassAhead:
    def __init__(self) -> None:
        self._machine: Machine[Situation, Pass | None] = Machine()

    def travelling(self, situation: Situation) -> Pass | None:
        """The pass that is on its way. Call it in every cycle."""
        return self._machine.run(_Preparing, situation)

    def intend(self, intended: Pass | None, time: float) -> None:
        if intended and isinstance(self._machine.stage, _Preparing):
            self._machine.stage.intended, self._machine.stage.time = intended, time


class _Preparing(PassStage):
    """The receiver runs, and the passer lines up and waits until the ball would not get there first."""

    intended: Pass | None = None
    time = 0.0

    def update(self, situation: Situation) -> PassStage | None:
        # A kick shows in the world a few frames after the passer last meant it.
        if self.intended and situation.time - self.time < 0.2 and _on_its_way(situation, self.intended):
            return _Travelling(self.intended)
        return None


class _Travelling(PassStage):
    def __init__(self, taken: Pass) -> None:
        self._pass = taken

    def enter(self, situation: Situation) -> None:
        self._direction = situation.ball.velocity

    def update(self, situation: Situation) -> Pass | PassStage:
        ended = situation.foe_carrier or (situation.carrier and situation.carrier.id != self._pass.passer)
        astray = situation.ball_speed < KICKED / 2 or angle_between(situation.ball.velocity, self._direction) > ASTRAY
        return _Preparing() if ended or astray or not situation.friend(self._pass.receiver) else self._pass


def _on_its_way(situation: Situation, intended: Pass) -> bool:
    ball, passer = situation.ball, situation.friend(intended.passer)
    return (
        passer is not None
        and (ball.velocity - passer.velocity).dot(situation.flight.direction) > KICKED
        and 0 < (ball.position - passer.position).dot(situation.flight.direction) < 1.5
        and angle_between(ball.velocity, intended.target - passer.position) < ASTRAY
    )
