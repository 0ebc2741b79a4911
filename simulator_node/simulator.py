"""The built-in field as a plain class: commands and time in, camera frames out. All is in the vision frame."""

import heapq
import math
import struct
from collections import deque
from collections.abc import Iterable, Mapping
from functools import lru_cache
from operator import attrgetter, itemgetter
from random import Random

import numpy as np

from simulator_node import physics, records
from simulator_node.ball import LANDING_KEPT
from simulator_node.cameras import hang_cameras
from simulator_node.faults import FULL_BATTERY, FaultInjector, ball_sensor, reported
from simulator_node.settings import SimulatorSettings
from simulator_node.truth import Crash, Player, Touch, TrueBall, TrueRobot, TrueRobots, Truth
from soccer_core.faults import RobotFault
from soccer_core.field import DIVISIONS, MAX_ROBOT_ID
from soccer_core.geometry import ZERO, Vec, wrap
from soccer_core.league import Color
from soccer_core.models import BallModel
from soccer_core.orders import CHIP_ANGLE, Command, Commands, Feedback, Feedbacks
from soccer_core.settings import BadInput
from soccer_core.vision import Detections, Geometry

KEPT_CONTACTS = 64
INSTANT = 1e-9  # s: times that differ by less are the same
LARGEST_VALUE = 1000  # of a position or a speed that is set by hand
LARGEST_SHARE = 0.95  # of its speed that the published ball model lets a ball keep

Order = tuple[float, ...]  # a row of records.ORDER
_new = tuple.__new__  # much faster than a NamedTuple's own constructor
_ORDER = struct.Struct("d" * len(records.ORDER.names or ()))  # writes a row several times faster than NumPy does
_due = attrgetter("due")
_feedback = lru_cache(maxsize=256)(Feedback)  # the same few replies recur in every cycle


class Simulator:
    """The field, its cameras and the teams' radios.

    It starts with the ball on the centre spot and no robots. `seed` overrides that of the settings.
    """

    def __init__(self, settings: SimulatorSettings | None = None, seed: int | None = None) -> None:
        self.settings = settings or SimulatorSettings()
        self.time = 0.0
        self.seed = self.settings.seed if seed is None else seed
        self._random = Random(self.seed)
        field = DIVISIONS[self.settings.division]
        self.cameras = hang_cameras(field, self.settings.vision, Random(self._random.random()))
        self.geometry = Geometry(field, tuple(each.published for each in self.cameras), self._published_model())

        self._faults = FaultInjector(self.settings, self.seed)
        self._ball = np.zeros(1, records.BALL)
        self._log = np.zeros(KEPT_CONTACTS, records.CONTACT)
        self._set_robots([], np.zeros(0, records.ROBOT), np.zeros(0, records.ORDER))
        self._specified = (self.settings.chassis, self.settings.carpet)
        self._spec = records.constants(field, *self._specified)

        self._on_air: deque[tuple[float, Color, list[tuple[int, Order]]]] = deque()  # by arrival
        self._frames: list[tuple[float, Detections]] = []  # a heap, by arrival
        self._touches: tuple[Touch, ...] = ()
        self._crashes: tuple[Crash, ...] = ()
        self._truth: Truth | None = None
        physics.advance(0.0, physics.STEP, self._ball, self._robots, self._orders, self._spec, self._log)  # compiles

    @property
    def truth(self) -> Truth:
        """What really is on the field just now."""
        if self._truth is None:
            x, y, z, vx, vy, vz, _, _ = self._ball.item()
            ball = _new(TrueBall, (_new(Vec, (x, y)), _new(Vec, (vx, vy)), z, vz))
            robots = TrueRobots(self._players, self._states.copy())
            self._truth = _new(Truth, (self.time, ball, robots, self._touches, self._crashes))
        return self._truth

    @property
    def next_frame(self) -> float:
        """The time before which no camera frame will arrive."""
        uncaptured: float = min(map(_due, self.cameras)) + self.settings.vision.delay
        return min(self._frames[0][0], uncaptured) if self._frames else uncaptured

    next_picture = next_frame  # its name in the first release

    @property
    def faults(self) -> Mapping[Player, frozenset[RobotFault]]:
        """The faults of each robot that has any just now."""
        return self._faults.present

    def count(self, color: Color) -> int:
        """Returns the number of that team's robots on the field."""
        return len(self._rows[color])

    def command(self, color: Color, commands: Commands, turning: bool = False) -> Feedbacks | None:
        """Sends one team's commands by radio, and returns the reply unless that is lost.

        A velocity's direction holds over the ground, or with `turning` turns with the robot, as the league's
        simulators have it. Their packets cannot force a kick, so such a kick fires whatever the ball sensor reads.
        """
        radio, chance, broken = self.settings.radio, self._random.random, self._faults.present
        rows, sensors = self._rows[color], self._sensors.tolist()
        orders, replies = [], []
        for command in commands.obeyed:
            if (id := command.id) not in rows or chance() < radio.lost_commands:
                continue
            senses, recharge = sensors[rows[id]]
            reply = _feedback(id, senses > 0, recharge <= 0, FULL_BATTERY)
            if not (faults := broken and broken.get(Player(color, id))):
                orders.append((id, _order(command, turning)))
                replies.append(reply)
            elif not self._faults.loses_packet(faults):
                orders.append((id, _order(self._faults.carried_out(command, faults, not turning), turning)))
                replies.append(reported(reply, faults))
        self._on_air.append((self.time + radio.delay, color, orders))
        return None if chance() < radio.lost_replies else Feedbacks(tuple(replies))

    def drive(self, color: Color, command: Command) -> None:
        """Drives one robot's body as its own motors would: at once, and along its own turning axes."""
        if faults := self.faults.get(Player(color, command.id)):
            if self._faults.loses_packet(faults):
                return
            command = self._faults.carried_out(command, faults, fires_by_sensor=True)
        self._obey(color, [(command.id, _order(command, turning=True))])

    def sensed(self, color: Color) -> dict[int, TrueRobot]:
        """Returns a team's robots as their own sensors find them, by id: the truth, but for a stuck ball sensor."""
        robots = self.truth.team(color)
        for (team, id), faults in self.faults.items():
            if team is color and id in robots:
                robots[id] = robots[id]._replace(has_ball=ball_sensor(robots[id].has_ball, faults))
        return robots

    def break_robot(self, color: Color, id: int, fault: RobotFault | str) -> None:
        """Gives a robot a fault until it is repaired. Raises BadInput."""
        self._faults.add(self._on_field(color, id), RobotFault.named(fault), self.time)
        self._update_faults()

    def repair_robot(self, color: Color, id: int, fault: RobotFault | str | None = None) -> None:
        """Ends that fault of a robot, or all that it has. Raises BadInput."""
        self._faults.repair(self._on_field(color, id), None if fault is None else RobotFault.named(fault), self.time)
        self._update_faults()

    def advance(self, dt: float) -> list[Detections]:
        """Lets `dt` pass, and returns the camera frames that have arrived meanwhile."""
        end, settings, on_air, frames = self.time + dt, self.settings, self._on_air, self._frames
        if self._specified != (specified := (settings.chassis, settings.carpet)):
            self._specified, self._spec = specified, records.constants(self.geometry.field, *specified)
        if self.time >= self._faults.due:
            self._update_faults()
        while True:
            camera = min(self.cameras, key=_due)
            order_is_next = on_air and on_air[0][0] <= camera.due
            due = on_air[0][0] if order_is_next else camera.due
            if due > end + INSTANT:
                break
            self._move(due if due < end else end)
            if order_is_next:
                self._obey(*on_air.popleft()[1:])
            elif frame := camera.capture(self._ball.item(), self._players, self._poses.tolist(), settings.vision):
                heapq.heappush(frames, (frame.received, self._faults.seen(frame) if self._faults.present else frame))
        self._move(end)
        arrived = []
        while frames and frames[0][0] <= end + INSTANT:
            arrived.append(heapq.heappop(frames)[1])
        return arrived

    def stand_still(self, dt: float) -> list[Detections]:
        """Pauses for `dt`, and returns the camera frames: nothing moves and `time` holds, but the cameras carry on."""
        for camera in self.cameras:
            camera.wait(dt)
        self._frames = [(arrives - dt, frame) for arrives, frame in self._frames]
        self._on_air.clear()
        return self.advance(0.0)

    def place_ball(
        self, position: Vec, velocity: Vec = ZERO, height: float = 0.0, climb: float = 0.0, rolling: bool = False
    ) -> None:
        """Puts the ball down. A moving ball slides first, as after a kick, unless it is `rolling` already."""
        row = (*position, max(0.0, height), *velocity, climb, *(velocity if rolling else ZERO))
        _check_finite(row, "the ball")
        self._ball[0] = row
        self._truth = None

    def place_robot(
        self, color: Color, id: int, position: Vec, heading: float = 0.0, velocity: Vec = ZERO, spin: float = 0.0
    ) -> None:
        """Adds the robot, or moves it if it is there."""
        _check_finite((*position, heading, *velocity, spin), f"robot {id}")
        if not 0 <= id <= MAX_ROBOT_ID:
            raise BadInput(f"a robot's id must lie between 0 and {MAX_ROBOT_ID}, not {id}")
        if id not in self._rows[color]:
            robots = np.append(self._robots, np.zeros(1, records.ROBOT))
            orders = np.append(self._orders, np.zeros(1, records.ORDER))
            self._set_robots([*self._players, Player(Color(color), id)], robots, orders)
            self._robots[-1]["since_kick"] = math.inf
            self._set_power(self._players[-1])
            self._draw_noise(-1, "drive_noise", "speed_noise", "aim_noise")
        robot = self._robots[self._rows[color][id]]
        robot["x"], robot["y"], robot["heading"] = *position, wrap(heading)
        robot["vx"], robot["vy"], robot["spin"] = *velocity, spin
        robot["cos"], robot["sin"] = math.cos(heading), math.sin(heading)
        self._truth = None

    def remove_robot(self, color: Color, id: int) -> None:
        """Takes the robot off the field, if it is there."""
        if (row := self._rows[color].get(id)) is not None:
            players = self._players[:row] + self._players[row + 1 :]
            self._set_robots(players, np.delete(self._robots, row), np.delete(self._orders, row))
            self._truth = None

    def _set_robots(self, players: list[Player], robots: records.Table, orders: records.Table) -> None:
        """Takes new tables, with one row for each of `players`, and renews the views into them."""
        self._players, self._robots, self._orders = players, robots, orders
        self._rows = {team: {id: row for row, (color, id) in enumerate(players) if color is team} for team in Color}
        self._states = records.as_matrix(robots)[:, :8]  # the columns of a TrueRobot
        self._poses, self._sensors = self._states[:, :3], self._states[:, 6:]
        self._order_bytes = orders.view(np.uint8).data

    def _on_field(self, color: Color, id: int) -> Player:
        if id not in self._rows[color]:
            raise BadInput(f"there is no {Color(color).value} robot {id} on the field")
        return Player(Color(color), id)

    def _update_faults(self) -> None:
        """Starts and ends the faults that are due. A kicker that turns slow starts out empty, so that it shows."""
        before = self._faults.present
        self._faults.update(self.time, self._players)
        for player in {*before, *self.faults}.intersection(self._players):
            self._set_power(player)
            if RobotFault.KICKER_SLOW in self.faults.get(player, frozenset()) - before.get(player, frozenset()):
                self._robots[self._rows[player.color][player.id]]["recharge"] = self.settings.chassis.recharge
                self._truth = None

    def _set_power(self, player: Player) -> None:
        robot = self._robots[self._rows[player.color][player.id]]
        robot["drive_power"], robot["charge_rate"] = self._faults.power(self.faults.get(player, frozenset()))

    def _obey(self, color: Color, orders: list[tuple[int, Order]]) -> None:
        rows = self._rows[color]
        for id, order in orders:
            if id in rows and math.isfinite(sum(order)):
                _ORDER.pack_into(self._order_bytes, rows[id] * _ORDER.size, *order)

    def _move(self, until: float) -> None:
        """Runs the physics up to that time."""
        if until - self.time < INSTANT:
            return
        count = physics.advance(self.time, until, self._ball, self._robots, self._orders, self._spec, self._log)
        self.time, self._truth = until, None
        if count:
            contacts = self._log[:count].tolist()
            if count > 1:
                self._random.shuffle(contacts)  # of two robots on the ball at once, neither is always the last
                contacts.sort(key=itemgetter(0))
            self._note_contacts(contacts)

    def _note_contacts(self, contacts: list[tuple[float, ...]]) -> None:
        for time, row, other, x, y, ball_x, ball_y, speed, own_speed, other_speed in contacts:
            player = self._players[int(row)]
            if other >= 0:
                pair = (player, self._players[int(other)])
                crash = Crash(time, pair, (own_speed, other_speed), speed, Vec(x, y))
                self._crashes = (*self._crashes[1 - KEPT_CONTACTS :], crash)
                continue
            touch = _new(Touch, (time, player, _new(Vec, (x, y)), _new(Vec, (ball_x, ball_y)), speed))
            self._touches = (*self._touches[1 - KEPT_CONTACTS :], touch)
            if speed:
                self._draw_noise(int(row), "speed_noise", "aim_noise")

    def _draw_noise(self, row: int, *columns: str) -> None:
        for column in columns:
            self._robots[row][column] = self._random.gauss(0.0, 1.0)

    def _published_model(self) -> BallModel | None:
        """Returns the ball model for the geometry. It is a little wrong, as one that somebody measured would be."""
        carpet = self.settings.carpet
        if not carpet.published:
            return None
        slide, roll, share, bounce = (1 + carpet.model_error * self._random.uniform(-1, 1) for _ in range(4))
        roll_share = min(LARGEST_SHARE, carpet.roll_share * math.sqrt(share))
        landings = roll_share * LANDING_KEPT, LANDING_KEPT
        rebound = min(LARGEST_SHARE, carpet.bounce * bounce)
        return BallModel(carpet.slide * slide, carpet.roll * roll, roll_share, *landings, rebound)


def _order(command: Command, turning: bool) -> Order:
    """Returns a command as a row of the physics' table."""
    _, (forward, left), spin, kick, dribble = command[:5]
    dribble = dribble if dribble < 1.0 else 1.0
    if kick is None:
        return (forward, left, spin, 0.0, 0.0, 0.0, dribble, turning, 0.0)
    return (forward, left, spin, max(0.0, kick.speed), CHIP_ANGLE * kick.chip, kick.forced, dribble, turning, 0.0)


def _check_finite(values: Iterable[float], what: str) -> None:
    if not all(abs(value) < LARGEST_VALUE for value in values):
        raise BadInput(f"the place and speed of {what} must be numbers under {LARGEST_VALUE}")
