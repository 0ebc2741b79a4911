"""Keeps the health of the whole team."""

import math

from soccer_core.game import Phase
from soccer_core.health import RobotHealth
from soccer_core.orders import Command, Feedback, Feedbacks
from soccer_core.world import World
from tracker_node.health.robot import KICKING, Finding, RobotChecks
from tracker_node.health.settings import HealthSettings, listed_ids

PERIOD = 0.06  # s between two updates at least: every fourth camera cycle at 60 Hz is enough, and costs little
COMMAND_TIMEOUT = 0.15  # s: older commands are no longer in force
ABSENCE = 5.0  # s: a robot that was off the field for so long may have been mended, or be another with the same id

_DECLARED = {
    "no_kicker": KICKING,
    "no_chip": ("chips",),
    "no_dribbler": ("dribbles",),
    "no_ball_sensor": ("senses_ball",),
}


class HealthMonitor:
    """Takes our commands, the robots' replies and the worlds, and keeps `health` for the next world."""

    def __init__(self) -> None:
        self.health: tuple[RobotHealth, ...] = ()
        self.distrusted: frozenset[int] = frozenset()  # the ids whose ball sensors are not to be believed
        self._checks: dict[int, RobotChecks] = {}
        self._commands: tuple[Command, ...] = ()
        self._replies: dict[int, Feedback] = {}  # since the last update
        self._commanded = self._updated = -math.inf

    def note_commands(self, commands: tuple[Command, ...], now: float) -> None:
        """Notes the commands that were just sent."""
        self._commands, self._commanded = commands, now
        for command in commands:
            if command.kick and command.id in self._checks:
                self._checks[command.id].note_kick(command.kick)

    def note_feedback(self, feedbacks: Feedbacks) -> None:
        """Notes what our robots have just reported."""
        for reply in feedbacks.robots:
            self._replies[reply.id] = reply

    def update(self, world: World, phase: Phase, settings: HealthSettings) -> None:
        """Runs the checks and renews `health`, if that is due."""
        if 0 <= (elapsed := world.time - self._updated) < PERIOD:
            return
        found = self._check(world, phase, min(abs(elapsed), 2 * PERIOD), settings) if settings.enabled else {}
        self._updated, self._replies = world.time, {}
        for name, abilities in _DECLARED.items():
            if ids := getattr(settings, name):
                for id in listed_ids(ids):
                    found.setdefault(id, []).append((f"declared {name}", abilities))
        if found or self.health:
            self.health = tuple(_health(id, findings) for id, findings in sorted(found.items()))
            self.distrusted = frozenset(each.id for each in self.health if not each.senses_ball)

    def _check(self, world: World, phase: Phase, dt: float, settings: HealthSettings) -> dict[int, list[Finding]]:
        """Updates every robot's checks, and returns the findings of those that have any."""
        now, checks = world.time, self._checks
        commands = {each.id: each for each in self._commands} if now - self._commanded < COMMAND_TIMEOUT else {}
        for id, reply in self._replies.items():
            if id in checks:
                checks[id].note_report(reply, now)
        for robot in world.friends:
            if (id := robot.id) not in checks or now - checks[id].last_seen > ABSENCE:
                checks[id] = RobotChecks(robot)
            checks[id].update(world, robot, commands.get(id) or Command(id), dt, settings)
        in_open_play = phase is Phase.RUNNING
        return {id: findings for id, each in checks.items() if (findings := each.findings(now, in_open_play))}


def _health(id: int, findings: list[Finding]) -> RobotHealth:
    """Returns the abilities that the findings leave, with all their reasons."""
    missing = {ability: False for _, abilities in findings for ability in abilities}
    return RobotHealth(id, **missing, reason="; ".join(reason for reason, _ in findings))
