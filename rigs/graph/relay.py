"""The live graph, with every packet between team and field passing through us, to be timed, cut or forged."""

import json
import os
import select
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import psutil

from rigs.graph.isolation import free_port
from soccer_core.addresses import REFEREE_GROUP, VISION_GROUP
from soccer_core.league import Call, RefereePacket
from soccer_core.vision import Detections
from soccer_ros import graph
from soccer_wire import referee, simulation, udp, vision

T = TypeVar("T")

LINKS = ("vision_port", "referee_port", "control_port", "blue_port", "yellow_port")
FIELD_SIDE = ("simulator", "opponent")
COLD_START = 280.0  # long enough to compile every kernel on a slow machine

# `soccer play`, but with the field's processes given from outside. It also has to run in the checkout of a release.
STARTER = f"""
import json, sys
from soccer_cli.supervisor import supervise
from soccer_ros.graph import team
from soccer_ros.processes import Process
arguments, field = json.loads(sys.argv[1])
field = [Process(*each[: len(Process._fields)]) for each in field]
sys.exit(supervise([each for each in team(arguments) if each.name not in {FIELD_SIDE}] + field))
"""
VENV_VARIABLES = ("LD_LIBRARY_PATH", "_ROS_WHEELS_BOOTSTRAP_COMPLETE")  # with which ROS from PyPI finds its libraries


def own_ports() -> dict[str, str]:
    """Returns launch arguments that put each link to the field on a free port."""
    ports: set[int] = set()
    while len(ports) < len(LINKS):
        ports.add(free_port())
    return dict(zip(LINKS, map(str, ports), strict=True))


class Launched:
    """A launcher's process, and what it has printed. Closing it presses Ctrl-C."""

    def __init__(self, command: Sequence[str], **options: Any) -> None:
        self.lines: list[str] = []
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options)
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def nodes(self) -> dict[str, psutil.Process]:
        """Returns its living children, by node name, or by module where one is no single node."""
        found = {}
        for child in psutil.Process(self.process.pid).children():
            try:
                words = child.cmdline()
            except psutil.Error:
                continue
            if words[1:2] == ["-m"]:
                names = [word.removeprefix("__node:=") for word in words if word.startswith("__node:=")]
                found[names[0] if names else words[2].rpartition(".")[2]] = child
        return found

    def wait_for(self, condition: Callable[[], T], what: str, timeout: float = 60.0) -> T:
        """Returns the condition's first true value. Raises TimeoutError, with the last lines printed."""
        deadline = time.monotonic() + timeout
        while not (result := condition()):
            if time.monotonic() > deadline or not self._reader.is_alive():
                raise TimeoutError("\n".join([f"waited in vain for {what}. The last lines were:", *self.lines[-30:]]))
            time.sleep(0.02)
        return result

    def wait_for_line(self, text: str, start: int = 0, timeout: float = 60.0) -> str:
        """Returns the first line, from number `start` on, that contains the text."""
        return self.wait_for(lambda: next((x for x in self.lines[start:] if text in x), ""), repr(text), timeout)

    def close(self) -> int:
        """Presses Ctrl-C, and returns the exit status."""
        self.process.send_signal(signal.SIGINT)
        try:
            return self.process.wait(30.0)
        finally:
            self.process.kill()
            self._reader.join(10.0)

    def _read(self) -> None:
        assert self.process.stdout
        with self.process.stdout as output:
            for line in output:
                self.lines.append(line.rstrip())


class Heard(NamedTuple):
    """One packet of commands from the team."""

    time: float
    moving: bool


class Relay:
    """Passes packets between team and field. Assign to `frames`, `calls` and `commands_pass` to change them.

    Frames are held until each camera has one, and sent together, so that a command answers one known moment.
    """

    def __init__(self, team: dict[str, str], field: dict[str, str]) -> None:
        self.frames: Callable[[Detections], list[Detections]] = lambda frame: [frame]
        self.calls: Callable[[RefereePacket], list[RefereePacket]] = lambda packet: [packet]
        self.commands_pass = True
        self.shown: list[float] = []  # when each set of frames left
        self.heard: list[Heard] = []
        self.last_call: RefereePacket | None = None
        self.kicked_off: float | None = None  # when the referee first let a kick-off be taken
        self.vision_to = VISION_GROUP, int(team["vision_port"])
        self.referee_to = REFEREE_GROUP, int(team["referee_port"])
        self.control_to = udp.LOOPBACK, int(field["control_port"])
        self._commands_to, self._answers_to = (udp.LOOPBACK, int(field["blue_port"])), (udp.LOOPBACK, 0)
        self._held: dict[int, Detections] = {}
        self._cameras: set[int] = set()
        self._outlet, self._inlet = udp.sender("lo"), udp.listen(udp.LOOPBACK, int(team["blue_port"]))
        self._readers = {
            udp.listen(VISION_GROUP, int(field["vision_port"]), "lo"): self._on_vision,
            udp.listen(REFEREE_GROUP, int(field["referee_port"]), "lo"): self._on_referee,
            self._inlet: self._on_commands,
            self._outlet: lambda answer: udp.send(self._inlet, answer.data, self._answers_to),
        }
        self._running = True
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    def moved_since(self, moment: float) -> float | None:
        """Returns when a robot was first told to move after that moment."""
        return next((each.time for each in self.heard if each.moving and each.time > moment), None)

    def close(self) -> None:
        """Stops relaying, and frees the ports."""
        self._running = False
        self._thread.join()
        for each in self._readers:
            each.close()

    def _serve(self) -> None:
        while self._running:
            for source in select.select(self._readers, (), (), 0.1)[0]:
                for datagram in udp.drain(source):
                    self._readers[source](datagram)

    def _on_vision(self, datagram: udp.Datagram) -> None:
        frame = vision.decode(datagram.data, datagram.time).detections
        if frame is None:
            udp.send(self._outlet, datagram.data, self.vision_to)
            return
        self._cameras.add(frame.camera)
        self._held[frame.camera] = frame
        if self._held.keys() == self._cameras:
            packets = [vision.encode(each) for held in self._held.values() for each in self.frames(held)]
            self._held = {}
            self.shown.append(time.monotonic())
            for packet in packets:
                udp.send(self._outlet, packet, self.vision_to)

    def _on_referee(self, datagram: udp.Datagram) -> None:
        self.last_call = referee.decode(datagram.data)
        if self.last_call.call is Call.NORMAL_START:
            self.kicked_off = self.kicked_off or datagram.time
        for packet in self.calls(self.last_call):
            udp.send(self._outlet, referee.encode(packet), self.referee_to)

    def _on_commands(self, datagram: udp.Datagram) -> None:
        commands = simulation.decode_commands(datagram.data)
        self.heard.append(Heard(datagram.time, any(c.velocity.length or c.spin or c.kick for c in commands)))
        self._answers_to = datagram.sender
        if self.commands_pass:
            udp.send(self._outlet, datagram.data, self._commands_to)


@contextmanager
def relayed_match(checkout: Path | None = None, /, **arguments: str) -> Iterator[tuple[Launched, Relay]]:
    """Yields a built-in match with these launch arguments, from the moment when our robots first move.

    With `checkout`, the team comes from that folder's `.venv`, while simulator and opponent are still ours.
    """
    team, field = own_ports(), own_ports()
    while set(team.values()) & set(field.values()):
        field = own_ports()
    team["control_port"] = field["control_port"]  # the page steers the field directly
    arguments = {"web": "false"} | arguments
    our_venv = {name: os.environ[name] for name in VENV_VARIABLES if name in os.environ}
    field_side = [
        each._replace(environment={**each.environment, **our_venv}, program=None)
        for each in graph.team(arguments | field)
        if each.name in FIELD_SIDE
    ]
    for each in field_side:
        if each.name == "simulator":  # the team link is TCP, and goes to the field directly
            each.command.extend(["-p", f"team_port:={team['referee_port']}"])
    python = str(checkout / ".venv/bin/python") if checkout else sys.executable
    withheld = (*VENV_VARIABLES, "PYTHONPATH") if checkout else ()
    variables = {name: value for name, value in os.environ.items() if name not in withheld}
    command = [python, "-c", STARTER, json.dumps([arguments | team, field_side])]
    with ExitStack() as stack:
        relay = stack.enter_context(closing(Relay(team, field)))
        launched = stack.enter_context(closing(Launched(command, env=variables, cwd=checkout)))
        launched.wait_for(lambda: relay.moved_since(0.0), "the first move", COLD_START)
        yield launched, relay
