"""The built-in field on loopback, speaking the league's packets in real time."""

import ipaddress
import select
import socket
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from simulator_node.autoref.referee import AutoReferee
from simulator_node.settings import SimulatorNodeSettings
from simulator_node.simulator import Simulator
from simulator_node.stm32.boards import Boards
from simulator_node.team_port import TeamPort
from simulator_node.truth import Player, Truth
from soccer_core.geometry import ZERO, Vec
from soccer_core.league import Call, Color
from soccer_core.orders import Commands
from soccer_core.settings import BadInput
from soccer_wire import BadPacket, referee, simulation, udp, vision

WATCH_PERIOD = 1 / 60
REFEREE_PERIOD = 0.025
GEOMETRY_PERIOD = 0.5
LONGEST_STEP = 0.25  # after a stall of the machine, the field skips the rest rather than race to catch up
TOP_SPEED = 10.0  # times real time


class FieldServer:
    """Runs the field in real time. Raises BadInput if a port is taken.

    Call `wait` and `serve` in a loop. Other threads may use the other methods.
    """

    def __init__(self, settings: SimulatorNodeSettings, dropped: Callable[[object], object] = lambda why: None) -> None:
        self._settings, self._dropped = settings, dropped
        self._vision_to = _on_this_machine(settings.vision_address), settings.vision_port
        self._referee_to = _on_this_machine(settings.referee_address), settings.referee_port
        ports = {Color.BLUE: settings.blue_port, Color.YELLOW: settings.yellow_port, None: settings.control_port}
        with ExitStack() as sockets:
            self._sender = sockets.enter_context(udp.sender(udp.LOOPBACK))
            self._ports = {sockets.enter_context(udp.listen(udp.LOOPBACK, port)): who for who, port in ports.items()}
            self.simulator = Simulator(settings)
            self.referee = AutoReferee(self.simulator)
            self.referee.roster.line_up(new_teams=True)
            self._team_port: TeamPort | None = None
            if settings.team_port and settings.autoref:
                self._team_port = TeamPort(settings.team_port, self.referee)
                sockets.callback(self._team_port.close)
            self._boards: Boards | None = None
            if settings.serial_folder:
                folder = Path(settings.serial_folder)
                self._boards = Boards(self.simulator, Color(settings.serial_color), folder, settings.seed)
                sockets.callback(self._boards.close)
            self.close = sockets.pop_all().close
        self._lock = threading.Lock()
        self._heard: set[Color] = set()
        self._readable: list[socket.socket] = []
        self.speed = 1.0
        self._now = time.monotonic()
        self._watched = self._geometry_due = self._referee_due = 0.0
        self._calls_sent = 0

    @property
    def awaited(self) -> list[Color]:
        """The teams whose first commands the kick-off is waiting for."""
        if self.referee.calls or not self._settings.autoref:
            return []
        return [each for each in Color if self._settings.wait_for in (each.value, "both") and each not in self._heard]

    def wait(self) -> None:
        """Sleeps until a packet comes, or a frame or a virtual STM32 is due."""
        due = self.simulator.next_frame
        if self._boards and self.speed:
            due = min(due, self._boards.due)
        until_due = (due - self.simulator.time) / (self.speed or 1.0)
        timeout = min(self._now + until_due - time.monotonic(), REFEREE_PERIOD)
        links = self._team_port.sockets if self._team_port else []
        self._readable, _, _ = select.select([*self._ports, *links], (), (), max(timeout, 0.0))

    def serve(self) -> None:
        """Brings the field up to the present, answers the packets that have come, and sends what is due."""
        with self._lock:
            self._catch_up()
            for port in self._readable:
                if port in self._ports:
                    self._receive(port)
                elif self._team_port:
                    self._team_port.serve(port)
            self._broadcast()

    def truth(self) -> Truth:
        """Returns what really is on the field."""
        with self._lock:
            return self.simulator.truth

    def give(self, call: Call, placement: Vec) -> None:
        """Makes a person's call. Raises BadInput."""
        with self._lock:
            self.referee.give(call, placement)

    def set_fault(self, player: Player, fault: str, repair: bool) -> None:
        """Breaks a robot, or repairs that fault of it, or with no fault named all of them. Raises BadInput."""
        with self._lock:
            if repair:
                self.simulator.repair_robot(*player, fault.strip() or None)
            else:
                self.simulator.break_robot(*player, fault)

    def _catch_up(self) -> None:
        """Advances the field by the time that has passed, and sends the camera frames that arrived in it."""
        simulator, before, self._now = self.simulator, self._now, time.monotonic()
        elapsed = self._now - before
        played = min(elapsed, LONGEST_STEP) if self.speed else 0.0
        frames = simulator.stand_still(elapsed - played) if elapsed > played else []
        advance = (self._boards or simulator).advance
        end = simulator.time + played * self.speed
        while self._watched + WATCH_PERIOD <= end:
            self._watched += WATCH_PERIOD
            frames += advance(self._watched - simulator.time)
            if self._settings.autoref:
                self.referee.watch()
        frames += advance(end - simulator.time)
        if self._boards and self._boards.connected:
            self._heard.add(self._boards.color)
        for frame in frames:
            udp.send(self._sender, vision.encode(frame), self._vision_to)

    def _broadcast(self) -> None:
        """Sends the geometry and the referee's packet, when they are due."""
        if self._now >= self._geometry_due:
            self._geometry_due = self._now + GEOMETRY_PERIOD
            udp.send(self._sender, vision.encode(geometry=self.simulator.geometry), self._vision_to)
        if not self._settings.autoref:
            return
        if not (self.referee.calls or self.awaited):
            self.referee.start()
        if self._now >= self._referee_due or self.referee.calls != self._calls_sent:
            self._referee_due, self._calls_sent = self._now + REFEREE_PERIOD, self.referee.calls
            udp.send(self._sender, referee.encode(self.referee.packet), self._referee_to)

    def _receive(self, port: socket.socket) -> None:
        color = self._ports[port]
        for data, sender, _ in udp.drain(port):
            try:
                answer = self._command(color, data) if color else self._control(simulation.decode_control(data))
            except (BadPacket, BadInput) as fault:
                self._dropped(fault)
                answer = simulation.Answer(errors=(str(fault),))
            if answer is not None:
                udp.send(port, simulation.encode_answer(answer), sender)

    def _command(self, color: Color, data: bytes) -> simulation.Answer | None:
        feedbacks = self.simulator.command(color, Commands(0, 0, simulation.decode_commands(data)), turning=True)
        self._heard.add(color)
        return simulation.Answer(feedbacks.robots) if feedbacks else None

    def _control(self, control: simulation.Control) -> simulation.Answer:
        """Applies a packet of teleports and of the simulation's speed. Raises BadInput."""
        simulator = self.simulator
        if control.speed is not None:
            if control.speed > TOP_SPEED:
                raise BadInput(f"the simulation's speed may be {TOP_SPEED:g} at most")
            self.speed = control.speed
        if (ball := control.ball) is not None:
            simulator.place_ball(ball.position or simulator.truth.ball.position, ball.velocity, ball.height, ball.climb)
        for color, id, position, heading, velocity, spin, present in control.robots:
            robot = simulator.truth.team(color).get(id)
            if present is False:
                simulator.remove_robot(color, id)
            elif robot or present:
                old_position, old_heading = (robot.position, robot.heading) if robot else (ZERO, 0.0)
                facing = old_heading if heading is None else heading
                simulator.place_robot(color, id, position or old_position, facing, velocity, spin)
            else:
                raise BadInput(f"there is no {color.value} robot {id}; set `present` to add it")
        return simulation.Answer()


def _on_this_machine(address: str) -> str:
    """Returns the address if it is loopback or multicast, and raises BadInput if not.

    A built-in field must never be heard at a real one, and its multicast leaves by loopback alone.
    """
    try:
        parsed = ipaddress.IPv4Address(address)
        if parsed.is_loopback or parsed.is_multicast:
            return address
    except ValueError:
        pass
    raise BadInput(f"the built-in field sends only to a multicast group or to 127.0.0.1, not to {address!r}")
