"""The overhead cameras, as a ROS node."""

import time
from collections.abc import Iterator

from rclpy.node import Node

from soccer_ros import Health, Part, Watch, declare, publisher, run, topics
from soccer_wire import udp
from ssl_vision_node.feed import MAX_RATE, Feed
from ssl_vision_node.settings import VisionSettings

_CAMERA_SILENCE = 1.0


class VisionNode(Node):
    """Publishes SSL-Vision's pictures and geometry."""

    def __init__(self) -> None:
        super().__init__("ssl_vision")
        settings = declare(self, VisionSettings)
        where = settings.vision_address, settings.vision_port, settings.interface
        self._socket = udp.listen(*where)
        self._feed = Feed({udp.resolve(host) for host in settings.vision_hosts.replace(",", " ").split()})
        self._counted: dict[int, int] = {}
        self._health = Health(self, f"vision on {udp.describe(*where)}", self._parts)
        self._send_geometry = publisher(self, topics.GEOMETRY)
        self._send_picture = publisher(self, topics.DETECTIONS)
        Watch(self, self._socket, self._on_packets)

    def _on_packets(self) -> None:
        with self._health:
            geometry, pictures, faults = self._feed.take(udp.drain(self._socket), time.monotonic())
            if geometry:
                self._send_geometry(geometry)
            for picture in pictures:
                self._send_picture(picture)
            if faults:
                self._health.dropped(faults[-1], len(faults))

    def _parts(self) -> Iterator[Part]:
        """Asked once a second, so a count since the last time is a rate."""
        for camera, tally in sorted(self._feed.cameras.items()):
            rate, self._counted[camera] = tally.pictures - self._counted.get(camera, 0), tally.pictures
            problem = ""
            if (silent := time.monotonic() - tally.last.received) > _CAMERA_SILENCE:
                problem = f"no picture from camera {camera} for {silent:.0f} s"
            elif rate > 2 * MAX_RATE:
                problem = f"camera {camera} sends {rate} pictures a second; only {MAX_RATE:.0f} are used"
            if problem:
                self._health.warn(problem, f"camera {camera}")
            values = {"rate_hz": rate, "skipped": tally.pictures - tally.passed, "host": tally.host}
            yield Part(f"camera {camera}", problem, values)


if __name__ == "__main__":
    run(VisionNode)
