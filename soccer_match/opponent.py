"""Our own team as a sparring partner, in one process and with no ROS. It knows the field only by the league's packets.

python -m soccer_match.opponent color:=yellow playbook:=rush
"""

import select
import sys
import time
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass

from robot_bridge_node.bridge import Bridge
from robot_bridge_node.simulated.link import SimulatorLink
from soccer_core import heap, heartbeat
from soccer_core.addresses import (
    BLUE_PORT,
    PORTS,
    SIMULATED_VISION_PORT,
    YELLOW_PORT,
    RefereeAddress,
    VisionAddress,
)
from soccer_core.league import Color
from soccer_core.orders import Feedbacks
from soccer_core.parameter_files import configured
from soccer_core.settings import BadInput, setting
from soccer_wire import BadPacket, referee, simulation, udp, vision


@dataclass
class OpponentSettings(VisionAddress, RefereeAddress):
    """The opponent's arguments. It plays on this machine only."""

    color: str = setting("yellow", "The opponent's own colour", choices=("blue", "yellow"), fixed=True)
    playbook: str = setting("default", "A built-in playbook's name, or the path of a Python file", fixed=True)
    interface: str = setting("lo", "Name or address of the network interface to listen on", fixed=True)
    vision_port: int = setting(SIMULATED_VISION_PORT, "The port that vision is sent to", "", PORTS, fixed=True)
    blue_port: int = setting(BLUE_PORT, "The simulator's port for blue robots", "", PORTS, fixed=True)
    yellow_port: int = setting(YELLOW_PORT, "The simulator's port for yellow robots", "", PORTS, fixed=True)


class Opponent:
    """Plays a team over the league's sockets, for as long as `serve` is called in a loop."""

    def __init__(self, settings: OpponentSettings) -> None:
        from soccer_match.team import Team  # here, so that reading the settings costs no Numba

        self.team = Team(Color(settings.color), settings.playbook)
        self.dropped = 0
        self._bridge = Bridge(SimulatorLink())
        self._simulator = udp.LOOPBACK, settings.blue_port if settings.color == "blue" else settings.yellow_port
        with ExitStack() as sockets:
            keep, interface = sockets.enter_context, settings.interface
            self._outlet = keep(udp.sender())
            self._readers = {
                keep(udp.listen(settings.referee_address, settings.referee_port, interface)): self._on_referee,
                self._outlet: self._on_answer,
                keep(udp.listen(settings.vision_address, settings.vision_port, interface)): self._on_vision,
            }
            self.close = sockets.pop_all().close

    def serve(self, timeout: float | None = None) -> None:
        """Sleeps until packets come, and answers them."""
        for source in select.select(self._readers, (), (), timeout)[0]:
            for data, _, arrived in udp.drain(source):
                try:
                    self._readers[source](data, arrived)
                except BadPacket as fault:
                    self.dropped += 1
                    if self.dropped.bit_count() == 1:  # ever more rarely
                        print(f"opponent: dropped a packet: {fault} ({self.dropped} so far)", file=sys.stderr)

    def _on_referee(self, data: bytes, arrived: float) -> None:
        self.team.referee.hear(referee.decode(data), arrived)

    def _on_answer(self, data: bytes, arrived: float) -> None:
        self.team.tracker.note_feedback(Feedbacks(simulation.decode_answer(data).robots), arrived)

    def _on_vision(self, data: bytes, arrived: float) -> None:
        detections, geometry, _ = vision.decode(data, arrived)
        if geometry:
            self.team.tracker.set_geometry(geometry)
        commands = detections and self.team.answer(detections)
        if commands and (packet := self._bridge.command(commands, arrived)):
            udp.send(self._outlet, packet, self._simulator)


def main(words: Sequence[str]) -> int:
    """Plays until it is interrupted. Returns an exit status only if the arguments are wrong."""
    try:
        if stray := [word for word in words if ":=" not in word]:
            raise BadInput(f"expected NAME:=VALUE, not {stray[0]!r}")
        opponent = Opponent(configured(OpponentSettings, dict(word.split(":=", 1) for word in words)))
    except BadInput as error:
        print(f"soccer: {error}", file=sys.stderr)
        return 2
    heap.settle(collect=False)
    while True:
        heartbeat.send()
        due = time.monotonic() + heartbeat.PERIOD
        while (left := due - time.monotonic()) > 0:
            opponent.serve(left)


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        sys.exit(main(sys.argv[1:]))
