"""Keeps old, repeated, delayed and absurd commands from the robots."""

import math

from soccer_core.orders import Command, Commands

TIMEOUT = 0.1  # s without a command, after which a robot stops
TRIAL_DURATION = 0.05  # s for which commands must flow at their usual rate, after a silence
BACKLOG_TIMEOUT = 1.0  # s; a higher rate that lasts this long is no backlog, but the planner's new rate

# No sound planner asks for more than these.
MAX_SPEED = 8.0  # m/s
MAX_SPIN = 50.0  # rad/s
MAX_KICK_SPEED = 15.0  # m/s
MAX_COORDINATE = 100.0  # m or rad
MIN_POSE_AGE = -1.0  # s

_RUNS_REMEMBERED = 16
_BACKLOG_RATE = 1.5  # times the usual rate, above which commands count as a backlog
_CAMERA_PERIOD = 1 / 75  # s; a planner that was idle may always come back at this period
_PERIOD_GAIN = 0.02  # of the low-pass filter on the time between commands
_LOSS_MEMORY = 0.99  # weight that the loss so far keeps at each command


class SequenceGate:
    """Admits only commands that are newer than all before. It needs no clock, so a Pi's wrong one does no harm."""

    def __init__(self) -> None:
        self.run: int | None = None
        self.sequences: dict[int, int] = {}  # the last sequence number of each run of a planner

    def admit(self, commands: Commands, any_run: bool = False) -> bool:
        """Returns whether the commands are new.

        A restarted planner is obeyed at once, and from then on its predecessor is not, unless `any_run` is set.
        """
        last = self.sequences.get(commands.run)
        if last is not None and (commands.sequence <= last or not (any_run or commands.run == self.run)):
            return False
        self.sequences.pop(commands.run, None)
        self.run, self.sequences[commands.run] = commands.run, commands.sequence
        if len(self.sequences) > _RUNS_REMEMBERED:
            del self.sequences[next(iter(self.sequences))]
        return True


class StallGate:
    """Admits new commands, except those that piled up while the network stalled.

    Such a backlog is in order and looks new, but it arrives faster than a planner makes commands. So after a silence,
    none is admitted until they have kept their usual rate for a moment. A new run needs no such trial: DDS cannot
    have discovered its planner during a stall.
    """

    def __init__(self) -> None:
        self.refused = 0
        self.loss = 0.0  # share of the last hundred or so commands that never came
        self._order = SequenceGate()
        self._period = _CAMERA_PERIOD
        self._heard_at = self._resumed_at = -math.inf
        self._trial: tuple[float, int] | None = None  # the time and sequence from which the rate is being measured

    def admit(self, commands: Commands, now: float) -> bool:
        """Returns whether the commands may be obeyed."""
        last, gap = self._order.sequences.get(commands.run), now - self._heard_at
        # When a stray planner has come and gone, ours is heard again.
        if not self._order.admit(commands, any_run=gap >= TIMEOUT):
            self.refused += 1
            return False
        self._heard_at = now
        if last is None:
            self._trial = None
        elif gap >= TIMEOUT:
            self._trial, self._resumed_at = (now, commands.sequence), now
        elif self._trial:
            self._continue_trial(*self._trial, commands.sequence, now)
        else:
            steps = commands.sequence - last
            self._period += _PERIOD_GAIN * (gap / steps - self._period)
            self.loss = (1 - (1 - self.loss) * _LOSS_MEMORY ** (steps - 1)) * _LOSS_MEMORY
        self.refused += self._trial is not None
        return self._trial is None

    def _continue_trial(self, since: float, first: int, sequence: int, now: float) -> None:
        """Starts the trial again if commands come too fast, and ends it once their rate has been right long enough."""
        is_backlog = (sequence - first - 1) * min(self._period, _CAMERA_PERIOD) > _BACKLOG_RATE * (now - since)
        if is_backlog and now - self._resumed_at < BACKLOG_TIMEOUT:
            self._trial = (now, sequence)
        elif now - since >= TRIAL_DURATION:
            self._trial = None


def absurdity(command: Command) -> str:
    """Returns what in the command no sound planner would ask, or an empty string. NaN fails each of the tests."""
    if not command.velocity.length <= MAX_SPEED:
        return f"a speed of {command.velocity.length:.3g} m/s"
    if not abs(command.spin) <= MAX_SPIN:
        return f"a spin of {command.spin:.3g} rad/s"
    if command.kick and not 0.0 <= command.kick.speed <= MAX_KICK_SPEED:
        return f"a kick of {command.kick.speed:.3g} m/s"
    if not 0.0 <= command.dribble <= 1.0:
        return f"a dribbler strength of {command.dribble:.3g}"
    if command.seen and not (math.hypot(*command.seen) <= MAX_COORDINATE and command.seen_age >= MIN_POSE_AGE):
        return "an impossible pose"
    return ""
