"""Where trials of skills are played: the built-in field in lock-step, or any simulator with the league's protocol."""

import math
import time
from collections.abc import Iterator, Mapping
from typing import NamedTuple, Protocol

from soccer_core.addresses import (
    CONTROL_PORT,
)
from soccer_core.field import DIVISION_B, Field
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color, RefereePacket, Stage
from soccer_core.settings import BadInput
from soccer_core.world import World
from soccer_match.opponent import Opponent, OpponentSettings
from soccer_match.scene import MovingBall, Scene
from soccer_match.team import Parameters
from soccer_wire import simulation, udp
from strategy_node.playbook import Play
from strategy_node.strategy import Strategy

Places = Mapping[int, tuple[float, float, float]]  # x, y and heading, by id


class SetUp(NamedTuple):
    """How a trial begins."""

    ball: Vec
    blue: Places
    yellow: Places
    plays: list[Play]  # before the default playbook's
    call: Call = Call.FORCE_START
    placement: Vec | None = None


class ArenaFrame(NamedTuple):
    """What a trial is judged by, at one moment."""

    time: float  # since the set-up
    ball: Vec
    velocity: Vec
    holder: int | None  # the blue robot whose ball sensor is tripped
    blue: dict[int, Vec]


class Arena(Protocol):
    """A field on which trials can be played."""

    field: Field

    def set_up(self, set_up: SetUp, seed: int) -> None: ...

    def launch(self, ball: Vec, velocity: Vec) -> None:
        """Sets the ball moving, as if it had been kicked."""

    def frames(self, seconds: float) -> Iterator[ArenaFrame]: ...


class BuiltInArena:
    """The built-in field in lock-step, where trials are judged by the truth."""

    field = DIVISION_B

    def __init__(self, preset: str = "realistic", parameters: Parameters | None = None) -> None:
        self._preset, self._parameters = preset, parameters

    def set_up(self, set_up: SetUp, seed: int) -> None:
        ball, blue, yellow, plays, call, placement = set_up
        self.scene = Scene(
            ball,
            blue,
            yellow,
            call=call,
            placement=placement,
            playbook=plays,
            preset=self._preset,
            seed=seed,
            parameters=self._parameters,
        )

    def launch(self, ball: Vec, velocity: Vec) -> None:
        """Sets the ball moving, as if it had been kicked."""
        self.scene.simulator.place_ball(*MovingBall(ball, velocity))

    def frames(self, seconds: float) -> Iterator[ArenaFrame]:
        for truth in self.scene.frames(seconds):
            blue = truth.team(Color.BLUE)
            holder = next((id for id, robot in blue.items() if robot.has_ball), None)
            places = {id: robot.position for id, robot in blue.items()}
            yield ArenaFrame(self.scene.time, truth.ball.position, truth.ball.velocity, holder, places)


class ExternalArena:
    """A simulator on this machine, at the league's ports, in real time. Judged by our tracker, for want of the truth.

    The tracker is kept from trial to trial, so it learns the ball and the delay as it would in a match.
    """

    def __init__(self) -> None:
        self._player = Opponent(OpponentSettings(color="blue"))
        self._control = udp.sender()
        self._calls = 0
        self._give(Call.HALT)
        self._wait(4.0)
        self.field = self._world().field

    def set_up(self, set_up: SetUp, seed: int) -> None:
        self._give(Call.HALT)
        self._wait(0.3)
        teams = {Color.BLUE: set_up.blue, Color.YELLOW: set_up.yellow}
        robots = []
        for color, places in teams.items():
            present = {robot.id for robot in (self._world().friends if color is Color.BLUE else self._world().foes)}
            robots += [simulation.RobotTeleport(color, id, present=False) for id in present - places.keys()]
            robots += [
                simulation.RobotTeleport(color, id, Vec(x, y), heading, present=True)
                for id, (x, y, heading) in places.items()
            ]
        for _ in range(2):  # the second time, nothing is in the way of anything else
            self._send(simulation.Control(simulation.BallTeleport(set_up.ball), tuple(robots)))
            self._wait(0.4)
        self._player.team.strategy = Strategy(playbook=set_up.plays)
        self._wait(0.2)
        if len(self._world().friends) > len(set_up.blue) or len(self._world().foes) > len(set_up.yellow):
            self._wait(2.0)
        self._give(set_up.call, set_up.placement)
        self._began = self._world().time

    def launch(self, ball: Vec, velocity: Vec) -> None:
        """Sets the ball moving, as if it had been kicked."""
        self._send(simulation.Control(simulation.BallTeleport(ball, velocity)))

    def frames(self, seconds: float) -> Iterator[ArenaFrame]:
        for world in self._worlds(seconds):
            if world.ball:
                holder = next((robot.id for robot in world.friends if robot.has_ball), None)
                places = {robot.id: robot.position for robot in world.friends}
                # Back to the time of the frame: a prediction may run through a robot that stops the ball.
                seen = world.ball.position - world.ball.velocity * world.delay
                yield ArenaFrame(world.time - self._began, seen, world.ball.velocity, holder, places)

    def _give(self, call: Call, placement: Vec | None = None) -> None:
        self._calls += 1
        self._packet = RefereePacket(
            0.0,
            Stage.NORMAL_FIRST_HALF,
            call,
            self._calls,
            time.time(),
            blue_defends_positive=False,
            placement=placement,
        )

    def _worlds(self, seconds: float) -> Iterator[World]:
        team, end = self._player.team, time.monotonic() + seconds
        while time.monotonic() < end:
            team.referee.hear(self._packet._replace(time=time.time()), time.monotonic())
            last = team.world
            self._player.serve(0.05)
            if team.world and team.world is not last:
                yield team.world

    def _wait(self, seconds: float) -> None:
        for _ in self._worlds(seconds):
            pass

    def _world(self) -> World:
        if not self._player.team.world:
            raise BadInput("no simulator sends vision and geometry to 224.5.23.2:10020 on this machine")
        return self._player.team.world

    def _send(self, control: simulation.Control) -> None:
        udp.send(self._control, simulation.encode_control(control), (udp.LOOPBACK, CONTROL_PORT))


def facing(place: Vec, heading: float = math.pi) -> tuple[float, float, float]:
    """Returns a robot's place and heading, as a scene takes them."""
    return place.x, place.y, heading
