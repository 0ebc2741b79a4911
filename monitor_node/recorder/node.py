"""The recorder, as a ROS node."""

import time

from rclpy.node import Node

from monitor_node.recorder.recorder import Recorder
from monitor_node.recorder.settings import RecorderSettings
from soccer_core.game import GameState
from soccer_core.orders import Commands
from soccer_core.settings import BadInput
from soccer_ros import Health, Part, declare, every, latest, run, subscribe, topics
from soccer_wire import commands, udp
from soccer_wire.log import Kind, Record

PERIOD = 0.05  # the kernel stamps and queues the packets, so we need not wake for each and take the team's CPU


class RecorderNode(Node):
    """Listens beside the team, and keeps every datagram as it came."""

    def __init__(self) -> None:
        super().__init__("recorder")
        settings = declare(self, RecorderSettings)
        for address in (settings.vision_address, settings.referee_address):
            if not udp.is_group(address):
                raise BadInput(f"cannot record from {address}: only a multicast group can be shared with the team")
        self._sockets = {
            Kind.VISION: udp.listen(settings.vision_address, settings.vision_port, settings.interface),
            Kind.REFEREE: udp.listen(settings.referee_address, settings.referee_port, settings.interface),
        }
        self._recorder = Recorder(settings.record)
        self._epoch = time.time() - time.monotonic()  # fixed, so that the log's clock never jumps
        self._health = Health(self, parts=self._parts)
        self.get_logger().info(f"recording to {self._recorder.path}")
        self._game = latest(self, topics.GAME_STATE, GameState())
        self._sent: list[Record] = []
        subscribe(self, topics.COMMANDS, self._on_commands)
        every(self, PERIOD, self._record)

    def destroy_node(self) -> None:
        self._record()
        self._recorder.close()
        super().destroy_node()

    def _on_commands(self, sent: Commands) -> None:
        """They let `soccer calibrate` find the delay."""
        data = commands.encode(self._game.value.color, sent)
        self._sent.append(Record(self._epoch + time.monotonic(), Kind.COMMANDS, data))

    def _record(self) -> None:
        with self._health:
            waiting = [(kind, each) for kind, source in self._sockets.items() for each in udp.drain(source)]
            heard = [Record(self._epoch + each.time, kind, each.data) for kind, each in waiting]
            self._recorder.write(heard + self._sent)
            self._sent.clear()

    def _parts(self) -> list[Part]:
        recorder = self._recorder
        if recorder.problem:
            self._health.warn(recorder.problem)
        return [Part("log", recorder.problem, {"file": recorder.path, "records": recorder.records})]


if __name__ == "__main__":
    run(RecorderNode)
