"""One robot with its real bridge and its virtual STM32, in lock-step. For benchmarks and tests."""

from collections import deque
from collections.abc import Callable
from random import Random

from robot_bridge_node.bridge import Bridge
from robot_bridge_node.serial_link import SerialLink
from robot_bridge_node.settings import RobotSettings
from simulator_node.settings import SimulatorSettings
from simulator_node.simulator import Simulator
from simulator_node.stm32.board import Board
from simulator_node.stm32.firmware import PERIOD
from simulator_node.truth import Player, TrueRobot
from soccer_core.geometry import ZERO, Pose, Vec
from soccer_core.league import Color
from soccer_core.orders import Command, Commands
from soccer_core.vision import Detections

ID = 3
ROBOT = Player(Color.BLUE, ID)
STEPS_PER_COMMAND = 3
VISION_STEPS = 8  # 40 ms late
START_UP = 0.35  # s, in which the bridge finds the board and the kicker charges


class RobotRig:
    """Steps a bridge, a board and the field together. Replace `down` or `up` to damage that direction of the cable."""

    def __init__(
        self, seed: int = 0, start: Vec = ZERO, heading: float = 0.0, clock: float = 0.0, division: str = "A"
    ) -> None:
        self.field = Simulator(SimulatorSettings(division=division), seed)
        self.field.place_ball(Vec(0.0, 4.0))
        self.field.place_robot(*ROBOT, start, heading)
        self.board = Board(ID, Random(seed))
        self.dropped: list[str] = []  # the bridge's reasons
        self.start_bridge()
        self.down: Callable[[bytes], bytes] = bytes
        self.up: Callable[[bytes], bytes] = bytes
        self.run, self.sequence = 1, 0
        self.overhead_frames: deque[Detections] = deque(maxlen=8)
        self._clock, self._steps = clock, 0
        self._random = Random(seed + 1)
        self._past = deque([self.body], maxlen=VISION_STEPS + 1)
        self._unread = b""
        self.wait(START_UP)

    @property
    def now(self) -> float:
        """The time on the Pi's clock."""
        return self._clock + self.field.time

    @property
    def body(self) -> TrueRobot:
        """The robot as it really is."""
        return self.field.truth.robots[ROBOT]

    def start_bridge(self) -> None:
        """Starts the bridge, or starts it afresh."""
        self.link = SerialLink(RobotSettings(id=ID))
        self.bridge = Bridge(self.link, ID, self.dropped.append)

    def seen(self, command: Command) -> Command:
        """Returns the command with a late and noisy pose of the robot, as the cameras would give."""
        then, noise = self._past[0], self._random.gauss
        pose = Pose(noise(then.position.x, 0.002), noise(then.position.y, 0.002), noise(then.heading, 0.015))
        return command._replace(seen=pose, seen_age=(len(self._past) - 1) * PERIOD + noise(0.0, 0.002))

    def send(self, *commands: Command) -> Commands:
        """Delivers the commands as the planner's next message, and returns that."""
        self.sequence += 1
        message = Commands(self.run, self.sequence, commands)
        self.deliver(message)
        return message

    def deliver(self, commands: Commands) -> None:
        """Hands the bridge one message as it is."""
        if frame := self.bridge.command(commands, self.now):
            self.board.receive(self.down(frame))

    def hold(self, command: Command, seconds: float) -> None:
        """Sends the same command again and again, as a planner does."""
        for _ in range(round(seconds / (STEPS_PER_COMMAND * PERIOD))):
            self.send(command)
            self.wait(STEPS_PER_COMMAND * PERIOD)

    def step(self) -> bytes:
        """Moves only the board and the field, and returns the board's report."""
        before = self.body
        self.overhead_frames += self.field.advance(PERIOD)
        self._past.append(self.body)
        command, report = self.board.step(before, self.body)
        self.field.drive(Color.BLUE, command)
        return report

    def wait(self, seconds: float) -> None:
        """Lets time pass with no new command."""
        for _ in range(round(seconds / PERIOD)):
            self._unread += self.up(self.step())
            self._steps += 1
            if self._steps % 2 == 0:
                self.bridge.hear(self._unread, self.now)
                self.board.receive(self.down(self.bridge.cycle(self.now)))
                self._unread = b""
