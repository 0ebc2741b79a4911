"""Breaks robots of the built-in field, and works out what each fault does to commands, reports and camera frames.

A broken robot reports only what a real one could know: its ball sensor's reading, its kicker's charge and its battery.
"""

import math
from collections.abc import Sequence
from random import Random

from simulator_node.fault_settings import ScheduledFault, parse_schedule
from simulator_node.settings import SimulatorSettings
from simulator_node.truth import Player
from soccer_core.faults import RobotFault
from soccer_core.field import MAX_ROBOT_ID
from soccer_core.geometry import ZERO
from soccer_core.league import Color
from soccer_core.orders import Command, Feedback, Kick
from soccer_core.vision import Detections
from soccer_core.wheels import Kinematics, Wheels

FULL_BATTERY, SAGGING_BATTERY = 16.4, 12.8  # V
DRAW_PERIOD = 0.1  # s between two draws for a random fault

_EVERYONE = [Player(color, id) for color in Color for id in range(MAX_ROBOT_ID + 1)]
_KINEMATICS = Kinematics(Wheels())


class FaultInjector:
    """Holds every robot's faults. They have random streams of their own, so a seed gives the same ones in any match."""

    def __init__(self, settings: SimulatorSettings, seed: int) -> None:
        self.present: dict[Player, frozenset[RobotFault]] = {}  # only robots that have any
        self._settings = settings
        self._schedule = parse_schedule(settings.faults.schedule)
        self._draws, self._losses = Random(f"faults {seed}"), Random(f"losses {seed}")
        self._next_draw = 0.0
        self.due = 0.0  # when `update` is next needed

    def add(self, player: Player, fault: RobotFault, now: float) -> None:
        """Gives the robot a fault until it is repaired. It takes effect at the next `update`."""
        self._schedule.append(ScheduledFault(player, fault, now))

    def repair(self, player: Player, fault: RobotFault | None, now: float) -> None:
        """Ends that fault of the robot, or with None all that it has. It takes effect at the next `update`."""
        self._schedule = [
            each
            for each in self._schedule
            if not (each.player == player and fault in (None, each.fault) and each.start <= now)
        ]

    def update(self, now: float, players: Sequence[Player]) -> None:
        """Draws random faults for the robots on the field, and brings `present` up to date."""
        while self._next_draw <= now:
            self._draw(players)
            self._next_draw += DRAW_PERIOD
        self._schedule = [each for each in self._schedule if each.end > now]
        present: dict[Player, frozenset[RobotFault]] = {}
        self.due = self._next_draw
        for player, fault, start, end in self._schedule:
            if start <= now:
                present[player] = present.get(player, frozenset()) | {fault}
            self.due = min(self.due, end if start <= now else start)
        self.present = present  # in one step, since another thread may be reading it

    def loses_packet(self, faults: frozenset[RobotFault]) -> bool:
        """Returns whether a robot with these faults misses a command, and so sends no reply either."""
        lossy = RobotFault.RADIO_LOSSY in faults and self._losses.random() < self._settings.faults.radio_loss
        return lossy or RobotFault.RADIO_DEAD in faults

    def carried_out(self, command: Command, faults: frozenset[RobotFault], fires_by_sensor: bool) -> Command:
        """Returns what a robot with these faults makes of a command."""
        velocity, spin = command.velocity, command.spin
        if RobotFault.WHEELS_BLOCKED in faults:
            velocity, spin = ZERO, 0.0
        elif RobotFault.WHEEL_WEAK in faults and math.isfinite(velocity.length + spin):
            speeds = list(_KINEMATICS.to_wheels(velocity, spin))
            speeds[command.id % len(speeds)] *= self._settings.faults.wheel_strength
            velocity, spin = _KINEMATICS.to_body(speeds)
        kick = command.kick and _kick(command.kick, faults, fires_by_sensor)
        return Command(command.id, velocity, spin, kick, 0.0 if RobotFault.DRIBBLER_DEAD in faults else command.dribble)

    def power(self, faults: frozenset[RobotFault]) -> tuple[float, float]:
        """Returns the shares of the drive's limits and of the kicker's charging rate that these faults leave."""
        severity = self._settings.faults
        drive = severity.battery_power if RobotFault.BATTERY_SAGGING in faults else 1.0
        return drive, drive * (severity.charge_rate if RobotFault.KICKER_SLOW in faults else 1.0)

    def seen(self, frame: Detections) -> Detections:
        """Returns the camera frame without the robots that vision cannot recognise. They still hide the ball."""
        unseen = {player for player, faults in self.present.items() if RobotFault.UNSEEN in faults}
        if not unseen:
            return frame
        blue = tuple(robot for robot in frame.blue if (Color.BLUE, robot.id) not in unseen)
        yellow = tuple(robot for robot in frame.yellow if (Color.YELLOW, robot.id) not in unseen)
        return frame._replace(blue=blue, yellow=yellow)

    def _draw(self, players: Sequence[Player]) -> None:
        """Draws for every id, on the field or not, so that a card or a substitution changes no other robot's faults."""
        settings, draws, time = self._settings.faults, self._draws, self._next_draw
        if draws.random() < settings.rate / 60 * DRAW_PERIOD * len(_EVERYONE):
            player, fault = draws.choice(_EVERYONE), draws.choice(list(RobotFault))
            end = time + draws.expovariate(1 / settings.duration)
            if player in players:
                self._schedule.append(ScheduledFault(player, fault, time, end))


def ball_sensor(has_ball: bool, faults: frozenset[RobotFault]) -> bool:
    """Returns what the ball sensor of a robot with these faults reads."""
    return RobotFault.SENSOR_STUCK_ON in faults or (has_ball and RobotFault.SENSOR_STUCK_OFF not in faults)


def reported(true: Feedback, faults: frozenset[RobotFault]) -> Feedback:
    """Returns the reply of a robot with these faults, from that of a sound one."""
    battery = SAGGING_BATTERY if RobotFault.BATTERY_SAGGING in faults else true.battery
    return true._replace(has_ball=ball_sensor(true.has_ball, faults), battery=battery)


def _kick(kick: Kick, faults: frozenset[RobotFault], fires_by_sensor: bool) -> Kick | None:
    """Returns the kick that is carried out. A sensor that is stuck on fires it at once, and one stuck off never."""
    if RobotFault.KICKER_DEAD in faults or (kick.chip and RobotFault.NO_CHIP in faults):
        return None
    if kick.forced or not fires_by_sensor:
        return kick
    if RobotFault.SENSOR_STUCK_ON in faults:
        return kick._replace(forced=True)
    return None if RobotFault.SENSOR_STUCK_OFF in faults else kick
