"""The overhead cameras, as a ROS node."""

import time
from collections.abc import Iterator

from rclpy.node import Node

from soccer_ros import Health, Part, Watch, declare, publisher, run, topics
from soccer_wire import udp
from ssl_vision_node.feed import MAX_RATE, VisionFeed
from ssl_vision_node.settings import VisionSettings

_CAMERA_TIMEOUT = 1.0  # s


class VisionNode(Node):
    """Publishes SSL-Vision's frames and geometry."""

    def __init__(self) -> None:
        super().__init__("ssl_vision")
        settings = declare(self, VisionSettings)
        where = settings.vision_address, settings.vision_port, settings.interface
        self._socket = udp.listen(*where)
        self._feed = VisionFeed({udp.resolve(host) for host in settings.vision_hosts.replace(",", " ").split()})
        self._counted: dict[int, int] = {}
        self._health = Health(self, f"vision on {udp.describe(*where)}", self._parts)
        self._send_geometry = publisher(self, topics.GEOMETRY)
        self._send_frame = publisher(self, topics.DETECTIONS)
        Watch(self, self._socket, self._on_packets, direct=True)

    def _on_packets(self) -> None:
        with self._health:
            geometry, frames, faults = self._feed.take(udp.drain(self._socket), time.monotonic())
            if geometry:
                self._send_geometry(geometry)
            for frame in frames:
                self._send_frame(frame)
            if faults:
                self._health.dropped(faults[-1], len(faults))

    def _parts(self) -> Iterator[Part]:
        """Yields each camera's diagnostics. It is asked once a second, so a count since the last time is a rate."""
        excused = self._health.is_silence_normal()
        for camera, counts in sorted(self._feed.cameras.items()):
            rate, self._counted[camera] = counts.frames - self._counted.get(camera, 0), counts.frames
            problem = ""
            if (silent := time.monotonic() - counts.last.received) > _CAMERA_TIMEOUT and not excused:
                problem = f"no frame from camera {camera} for {silent:.0f} s"
            elif rate > 2 * MAX_RATE:
                problem = f"camera {camera} sends {rate} frames a second; only {MAX_RATE:.0f} are used"
            if problem:
                self._health.warn(problem, f"camera {camera}")
            values = {"rate_hz": rate, "skipped": counts.frames - counts.passed, "host": counts.host}
            yield Part(f"camera {camera}", problem, values)


if __name__ == "__main__":
    run(VisionNode)
