"""Keeps old, repeated, delayed and absurd commands from the robots."""

import math

from soccer_core.orders import Command, Commands

TIMEOUT = 0.1  # a robot stops when it has had no command for this long
PROOF = 0.05  # for how long commands must flow at their usual pace, after a silence
PATIENCE = 1.0  # a quicker pace that lasts this long is no backlog, but the new usual one

_RUNS_REMEMBERED = 16
_HASTE = 1.5  # times the usual pace
_CAMERA_PERIOD = 1 / 75  # a planner that was idle may always come back at this pace


class Gate:
    """Admits only commands that are newer than all before. It needs no clock, so a Pi's wrong one does no harm."""

    def __init__(self) -> None:
        self.run: int | None = None
        self.sequences: dict[int, int] = {}  # the last of each run

    def admit(self, commands: Commands, any_run: bool = False) -> bool:
        """A restarted planner is obeyed at once, and from then on its predecessor is not, unless `any_run`."""
        last = self.sequences.get(commands.run)
        if last is not None and (commands.sequence <= last or not (any_run or commands.run == self.run)):
            return False
        self.sequences.pop(commands.run, None)
        self.run, self.sequences[commands.run] = commands.run, commands.sequence
        if len(self.sequences) > _RUNS_REMEMBERED:
            del self.sequences[next(iter(self.sequences))]
        return True


class StallGate:
    """A Gate that also refuses what piled up while the network stalled.

    Such commands are in order and look new, but they arrive faster than a planner makes them. So after a silence,
    none is admitted until they have kept their usual pace for a moment. A new run needs no such proof: DDS cannot
    have introduced its planner during a stall.
    """

    def __init__(self) -> None:
        self.refused = 0
        self.loss = 0.0  # share of the last hundred or so commands that never came
        self._order = Gate()
        self._period = _CAMERA_PERIOD
        self._heard = self._resumed = -math.inf
        self._trial: tuple[float, int] | None = None  # time and sequence from which the pace is being judged

    def admit(self, commands: Commands, now: float) -> bool:
        last, gap = self._order.sequences.get(commands.run), now - self._heard
        # When a stray planner has come and gone, ours is heard again.
        if not self._order.admit(commands, any_run=gap >= TIMEOUT):
            self.refused += 1
            return False
        self._heard = now
        if last is None:
            self._trial = None
        elif gap >= TIMEOUT:
            self._trial, self._resumed = (now, commands.sequence), now
        elif self._trial:
            self._judge(*self._trial, commands.sequence, now)
        else:
            steps = commands.sequence - last
            self._period += 0.02 * (gap / steps - self._period)
            self.loss = (1 - (1 - self.loss) * 0.99 ** (steps - 1)) * 0.99
        self.refused += self._trial is not None
        return self._trial is None

    def _judge(self, since: float, first: int, sequence: int, now: float) -> None:
        hasty = (sequence - first - 1) * min(self._period, _CAMERA_PERIOD) > _HASTE * (now - since)
        if hasty and now - self._resumed < PATIENCE:
            self._trial = (now, sequence)
        elif now - since >= PROOF:
            self._trial = None


def absurdity(command: Command) -> str:
    """What in it no sound planner would ask, or nothing. Each test is one that NaN fails."""
    if not command.velocity.length <= 8.0:
        return f"a speed of {command.velocity.length:.3g} m/s"
    if not abs(command.spin) <= 50.0:
        return f"a spin of {command.spin:.3g} rad/s"
    if command.kick and not 0.0 <= command.kick.speed <= 15.0:
        return f"a kick of {command.kick.speed:.3g} m/s"
    if not 0.0 <= command.dribble <= 1.0:
        return f"a dribbler strength of {command.dribble:.3g}"
    if command.seen and not (all(abs(each) <= 100.0 for each in command.seen) and command.seen_age >= -1.0):
        return "an impossible pose"
    return ""
