"""Listens on every interface, at the league's ports and at the chosen ones."""

import math
import selectors
import time
from collections import Counter
from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import NamedTuple

from soccer_core.addresses import REFEREE_PORT, SIMULATED_VISION_PORT, VISION_PORT
from soccer_core.league import Color, RefereePacket
from soccer_core.settings import BadInput
from soccer_core.vision import Detections, Geometry
from soccer_ros.arguments import TeamArguments
from soccer_wire import BadPacket, referee, simulation, udp, vision

OLD_VISION_PORT = 10005
_MOST_STREAMS = 64


class Origin(NamedTuple):
    """Says where a stream arrives, and who sends it."""

    interface: str
    port: int
    sender: tuple[str, int]


@dataclass
class CameraStream:
    """Sums up the frames of one camera."""

    first: Detections
    last: Detections
    count: int = 0
    behind: float = math.inf  # its clock behind our wall clock, by the quickest packet


@dataclass
class Stream:
    """Sums up what one sender has sent."""

    count: int = 0
    faults: Counter[str] = field(default_factory=Counter)
    cameras: dict[int, CameraStream] = field(default_factory=dict)
    robots: set[tuple[Color, int]] = field(default_factory=set)
    geometry: Geometry | None = None
    call: RefereePacket | None = None

    def add_vision(self, datagram: udp.Datagram) -> None:
        """Adds a vision packet. Raises BadPacket."""
        frame, geometry, faults = vision.decode(datagram.data, datagram.time)
        self.geometry = geometry or self.geometry
        self.faults.update(faults)
        if frame:
            camera = self.cameras.setdefault(frame.camera, CameraStream(frame, frame))
            camera.last, camera.count = frame, camera.count + 1
            camera.behind = min(camera.behind, time.time() - time.monotonic() + frame.received - frame.sent)
            self.robots |= {(Color.BLUE, robot.id) for robot in frame.blue}
            self.robots |= {(Color.YELLOW, robot.id) for robot in frame.yellow}

    def add_referee(self, datagram: udp.Datagram) -> None:
        """Adds a referee packet. Raises BadPacket."""
        self.call = referee.decode(datagram.data)


@dataclass
class Survey:
    """Holds all that was heard."""

    seconds: float
    interfaces: dict[str, str]
    vision: dict[Origin, Stream] = field(default_factory=dict)
    referee: dict[Origin, Stream] = field(default_factory=dict)
    refusals: list[str] = field(default_factory=list)  # where we could not listen
    simulator_refuses: bool = False


def survey(wanted: TeamArguments, seconds: float) -> Survey:
    """Listens for that long, and returns what it heard.

    Asked for loopback, it stays there, since joining a multicast group elsewhere would show on that network.
    """
    found = Survey(seconds, udp.interfaces())
    if found.interfaces.get(wanted.interface, wanted.interface) == udp.LOOPBACK:
        found.interfaces = {name: at for name, at in found.interfaces.items() if at == udp.LOOPBACK}
    vision_ports = {wanted.vision_port, VISION_PORT, SIMULATED_VISION_PORT, OLD_VISION_PORT}
    places = [(wanted.vision_address, port, found.vision, Stream.add_vision) for port in vision_ports]
    referee_ports = {wanted.referee_port, REFEREE_PORT}
    places += [(wanted.referee_address, port, found.referee, Stream.add_referee) for port in referee_ports]
    with ExitStack() as sockets, selectors.DefaultSelector() as selector:
        for address, port, streams, add in places:
            for interface in found.interfaces if udp.is_group(address) else [""]:
                try:
                    listener = sockets.enter_context(udp.listen(address, port, interface))
                except BadInput as refusal:
                    found.refusals.append(str(refusal))
                else:
                    selector.register(listener, selectors.EVENT_READ, (listener, interface, port, streams, add))
        _listen(selector, time.monotonic() + seconds)
    if wanted.field == "external":
        port = wanted.blue_port if wanted.color == Color.BLUE else wanted.yellow_port
        found.simulator_refuses = _is_closed(udp.resolve(wanted.simulator_address), port)
    return found


def _is_closed(host: str, port: int) -> bool:
    """Returns whether the port refuses an empty command, which moves no robot. Not every simulator answers one."""
    with udp.sender() as asker:
        asker.settimeout(0.5)
        try:
            asker.connect((host, port))
            asker.send(simulation.encode_commands([]))
            asker.recv(1)
        except OSError as error:
            return not isinstance(error, TimeoutError)
    return False


def _listen(selector: selectors.BaseSelector, end: float) -> None:
    while (left := end - time.monotonic()) > 0:
        for key, _ in selector.select(left):
            listener, interface, port, streams, add = key.data
            for datagram in udp.drain(listener):
                origin = Origin(interface, port, datagram.sender)
                if origin not in streams and len(streams) >= _MOST_STREAMS:
                    continue
                stream = streams.setdefault(origin, Stream())
                stream.count += 1
                try:
                    add(stream, datagram)
                except BadPacket as fault:
                    stream.faults[str(fault)] += 1
