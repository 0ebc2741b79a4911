"""The log player, as a ROS node."""

import time

from rclpy.node import Node

from simulator_node.replay.player import LogPlayer
from simulator_node.replay.settings import PlayerSettings
from soccer_core.settings import BadInput
from soccer_ros import Health, declare, every, publisher, run, subscribe, topics
from soccer_wire import udp
from soccer_wire.log import RecordKind

PERIOD = 0.004
REPORT_PERIOD = 0.1
TIMELINE_PERIOD = 0.5  # s between two timelines, while the log is still being read


class PlayerNode(Node):
    """Sends a log's vision and referee packets to the team's ports, through loopback only."""

    def __init__(self) -> None:
        super().__init__("player")
        settings = declare(self, PlayerSettings)
        self._addresses = {
            RecordKind.VISION: (_local(settings.vision_address), settings.vision_port),
            RecordKind.REFEREE: (_local(settings.referee_address), settings.referee_port),
        }
        self._socket = udp.sender(udp.LOOPBACK)
        self._health = Health(self)
        self._player = LogPlayer(settings.log, self._health.warn)
        self._team_is_up = False
        self._send_playback = publisher(self, topics.PLAYBACK)
        subscribe(self, topics.PLAYBACK_SPEED, lambda speed: self._player.set_speed(speed.data))
        subscribe(self, topics.PLAYBACK_SEEK, lambda position: self._player.seek(position.data))
        subscribe(self, topics.PLAYBACK_STEP, lambda frames: self._player.step(frames.data))
        self._send_timeline = publisher(self, topics.TIMELINE)
        self._timeline_timer = every(self, TIMELINE_PERIOD, self._announce)
        self._announce()
        every(self, PERIOD, self._play)
        every(self, REPORT_PERIOD, self._report)

    def _play(self) -> None:
        if self._team_is_up:
            with self._health:
                for record in self._player.due(time.monotonic()):
                    udp.send(self._socket, record.data, self._addresses[record.kind])

    def _report(self) -> None:
        """Publishes the place, and looks for the tracker, before whose start a short log would be over."""
        awaited = (topics.DETECTIONS, topics.WORLD)
        self._team_is_up = self._team_is_up or all(self.count_publishers(topic.name) for topic in awaited)
        self._send_playback(self._player.playback)

    def _announce(self) -> None:
        self._send_timeline(self._player.timeline)
        if self._player.playback.duration is not None:
            self._timeline_timer.cancel()


def _local(address: str) -> str:
    """Returns the address if it stays on this machine, since a recorded FORCE_START must never reach a real field."""
    resolved = udp.resolve(address)
    if not (udp.is_group(resolved) or resolved == udp.LOOPBACK):
        raise BadInput(f"a log is played only to a multicast group on loopback or to 127.0.0.1, not to {address}")
    return resolved


if __name__ == "__main__":
    run(PlayerNode)
