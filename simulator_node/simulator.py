"""The built-in field as a plain class: commands and time in, pictures out. All in the vision frame."""

import heapq
import math
from collections import deque
from collections.abc import Iterable
from random import Random

import numpy as np

from simulator_node import physics, records
from simulator_node.ball import LANDING_KEPT
from simulator_node.cameras import hang_cameras
from simulator_node.settings import SimulatorSettings
from simulator_node.truth import Crash, Player, Touch, TrueBall, TrueRobot, Truth
from soccer_core.field import DIVISIONS, MAX_ROBOT_ID
from soccer_core.geometry import ZERO, Vec, wrap
from soccer_core.league import Color
from soccer_core.models import BallModel
from soccer_core.orders import CHIP_ANGLE, Command, Commands, Feedback, Feedbacks
from soccer_core.settings import BadInput
from soccer_core.vision import Detections, Geometry

KEPT_CONTACTS = 64
INSTANT = 1e-9  # times that differ by less are the same

Order = tuple[float, ...]  # a row of records.ORDER
_new = tuple.__new__  # much faster than a NamedTuple's own constructor


class Simulator:
    """Starts with the ball on the centre spot and no robots. `seed` overrides the settings' own."""

    def __init__(self, settings: SimulatorSettings | None = None, seed: int | None = None) -> None:
        self.settings = settings or SimulatorSettings()
        self.time = 0.0
        self.seed = self.settings.seed if seed is None else seed
        self._random = Random(self.seed)
        field = DIVISIONS[self.settings.division]
        self.cameras = hang_cameras(field, self.settings.vision, Random(self._random.random()))
        self.geometry = Geometry(field, tuple(each.published for each in self.cameras), self._published_model())

        self._ball = np.zeros(1, records.BALL)
        self._robots = np.zeros(0, records.ROBOT)
        self._orders = np.zeros(0, records.ORDER)
        self._log = np.zeros(KEPT_CONTACTS, records.CONTACT)
        self._players: list[Player] = []
        self._rows: dict[tuple[Color, int], int] = {}
        self._specified = (self.settings.chassis, self.settings.carpet)
        self._spec = records.constants(field, *self._specified)

        self._on_air: deque[tuple[float, Color, list[tuple[int, Order]]]] = deque()
        self._pictures: list[tuple[float, Detections]] = []  # a heap, by arrival
        self._touches: deque[Touch] = deque(maxlen=KEPT_CONTACTS)
        self._crashes: deque[Crash] = deque(maxlen=KEPT_CONTACTS)
        self._truth: Truth | None = None
        physics.advance(0.0, physics.STEP, self._ball, self._robots, self._orders, self._spec, self._log)

    @property
    def truth(self) -> Truth:
        if self._truth is None:
            x, y, z, vx, vy, vz, _, _ = self._ball.item()
            ball = _new(TrueBall, (_new(Vec, (x, y)), _new(Vec, (vx, vy)), z, vz))
            robots = {
                player: _new(
                    TrueRobot, (_new(Vec, row[:2]), row[2], _new(Vec, row[3:5]), row[5], row[6] > 0, row[7] <= 0)
                )
                for player, row in zip(self._players, self._robots.tolist(), strict=True)
            }
            self._truth = Truth(self.time, ball, robots, tuple(self._touches), tuple(self._crashes))
        return self._truth

    @property
    def next_picture(self) -> float:
        """No picture arrives before this time."""
        untaken = min(camera.due for camera in self.cameras) + self.settings.vision.delay
        return min(self._pictures[0][0], untaken) if self._pictures else untaken

    def command(self, color: Color, commands: Commands, turning: bool = False) -> Feedbacks | None:
        """Sends one team's commands by radio, and returns the reply unless that is lost.

        A velocity's direction holds over the ground, or with `turning` turns with the robot, as the league's
        simulators have it.
        """
        radio, chance, rows = self.settings.radio, self._random.random, self._rows
        heard = [each for each in commands.obeyed if (color, each.id) in rows and chance() >= radio.lost_commands]
        self._on_air.append((self.time + radio.delay, color, [(each.id, _order(each, turning)) for each in heard]))
        if chance() < radio.lost_replies:
            return None
        senses, recharge = self._robots["senses_ball"].tolist(), self._robots["recharge"].tolist()
        replying = ((each.id, rows[color, each.id]) for each in heard)
        return Feedbacks(tuple([Feedback(id, senses[row] > 0, recharge[row] <= 0) for id, row in replying]))

    def drive(self, color: Color, command: Command) -> None:
        """Drives one robot's body as its own motors would: at once, and along its own turning axes."""
        self._obey(color, [(command.id, _order(command, turning=True))])

    def advance(self, dt: float) -> list[Detections]:
        """Lets `dt` pass, and returns the pictures that have arrived meanwhile."""
        end = self.time + dt
        if self._specified != (specified := (self.settings.chassis, self.settings.carpet)):
            self._specified, self._spec = specified, records.constants(self.geometry.field, *specified)
        while True:
            camera = min(self.cameras, key=lambda each: each.due)
            order_due = self._on_air[0][0] if self._on_air else math.inf
            if min(camera.due, order_due) > end + INSTANT:
                break
            self._move(min(camera.due, order_due, end))
            if order_due <= camera.due:
                self._obey(*self._on_air.popleft()[1:])
            elif picture := camera.shoot(self._ball.item(), self._players, self._robots.tolist(), self.settings.vision):
                heapq.heappush(self._pictures, (picture.received, picture))
        self._move(end)
        arrived = []
        while self._pictures and self._pictures[0][0] <= end + INSTANT:
            arrived.append(heapq.heappop(self._pictures)[1])
        return arrived

    def stand_still(self, dt: float) -> list[Detections]:
        """A pause: nothing moves and `time` holds, but the cameras carry on."""
        for camera in self.cameras:
            camera.wait(dt)
        self._pictures = [(arrives - dt, picture) for arrives, picture in self._pictures]
        self._on_air.clear()
        return self.advance(0.0)

    def place_ball(
        self, position: Vec, velocity: Vec = ZERO, height: float = 0.0, climb: float = 0.0, rolling: bool = False
    ) -> None:
        """A moving ball skids first, as after a kick, unless it is `rolling` already."""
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
        if (color, id) not in self._rows:
            self._rows[color, id] = len(self._players)
            self._players.append(Player(Color(color), id))
            self._robots = np.append(self._robots, np.zeros(1, records.ROBOT))
            self._orders = np.append(self._orders, np.zeros(1, records.ORDER))
            self._robots[-1]["since_kick"] = math.inf
            self._draw_luck(-1, "drive_luck", "speed_luck", "aim_luck")
        robot = self._robots[self._rows[color, id]]
        robot["x"], robot["y"], robot["heading"] = *position, wrap(heading)
        robot["vx"], robot["vy"], robot["spin"] = *velocity, spin
        robot["cos"], robot["sin"] = math.cos(heading), math.sin(heading)
        self._truth = None

    def remove_robot(self, color: Color, id: int) -> None:
        if (row := self._rows.get((color, id))) is not None:
            del self._players[row]
            self._robots, self._orders = np.delete(self._robots, row), np.delete(self._orders, row)
            self._rows = {player: row for row, player in enumerate(self._players)}
            self._truth = None

    def _obey(self, color: Color, orders: list[tuple[int, Order]]) -> None:
        for id, order in orders:
            if (row := self._rows.get((color, id))) is not None and math.isfinite(sum(order)):
                self._orders[row] = order

    def _move(self, until: float) -> None:
        if until - self.time < INSTANT:
            return
        count = physics.advance(self.time, until, self._ball, self._robots, self._orders, self._spec, self._log)
        self.time, self._truth = until, None
        if count:
            contacts = self._log[:count].tolist()
            self._random.shuffle(contacts)  # of two robots on the ball at once, neither is always the last
            self._note_contacts(sorted(contacts, key=lambda contact: contact[0]))

    def _note_contacts(self, contacts: list[tuple[float, ...]]) -> None:
        for time, row, other, x, y, ball_x, ball_y, speed, own_speed, other_speed in contacts:
            player = self._players[int(row)]
            if other >= 0:
                pair = (player, self._players[int(other)])
                self._crashes.append(Crash(time, pair, (own_speed, other_speed), speed, Vec(x, y)))
                continue
            self._touches.append(Touch(time, player, Vec(x, y), Vec(ball_x, ball_y), speed))
            if speed:
                self._draw_luck(int(row), "speed_luck", "aim_luck")

    def _draw_luck(self, row: int, *columns: str) -> None:
        for column in columns:
            self._robots[row][column] = self._random.gauss(0.0, 1.0)

    def _published_model(self) -> BallModel | None:
        """As on a real field, where somebody measured it once."""
        carpet = self.settings.carpet
        if not carpet.published:
            return None
        slide, roll, share, bounce = (1 + carpet.model_error * self._random.uniform(-1, 1) for _ in range(4))
        roll_share = min(0.95, carpet.roll_share * math.sqrt(share))
        landings = roll_share * LANDING_KEPT, LANDING_KEPT
        rebound = min(0.95, carpet.bounce * bounce)
        return BallModel(carpet.slide * slide, carpet.roll * roll, roll_share, *landings, rebound)


def _order(command: Command, turning: bool) -> Order:
    _, (forward, left), spin, kick, dribble, *_ = command
    dribble = min(1.0, dribble)
    if kick is None:
        return (forward, left, spin, 0.0, 0.0, 0.0, dribble, turning, 0.0)
    return (forward, left, spin, max(0.0, kick.speed), CHIP_ANGLE * kick.chip, kick.forced, dribble, turning, 0.0)


def _check_finite(values: Iterable[float], what: str) -> None:
    if not all(abs(value) < 1000 for value in values):
        raise BadInput(f"the place and speed of {what} must be numbers under 1000")
