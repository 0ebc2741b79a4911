"""Gathers /diagnostics into the one tree on /diagnostics_agg that rqt_robot_monitor shows."""

import time
from typing import Any

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from rclpy.node import Node

from soccer_ros import topics
from soccer_ros.events import every
from soccer_ros.health import REPORT_PERIOD
from soccer_ros.wiring import Tap, publisher

STALE_AFTER = 3.0  # s without a report
FORGOTTEN_AFTER = 60.0  # s
GROUP_MESSAGES = {  # rqt_robot_monitor knows a group by these words
    DiagnosticStatus.OK: "OK",
    DiagnosticStatus.WARN: "Warning",
    DiagnosticStatus.ERROR: "Error",
    DiagnosticStatus.STALE: "Error",
}


class Aggregator:
    """Does the job of ROS's `diagnostic_aggregator`, and only while somebody subscribes."""

    def __init__(self, node: Node) -> None:
        self._node = node
        self._send = publisher(node, topics.DIAGNOSTICS_TREE)
        self._reports = Tap(node, topics.DIAGNOSTICS, self._on_diagnostics)
        self._latest: dict[str, tuple[float, Any]] = {}  # by path: when it came, and the status
        every(node, REPORT_PERIOD, self._publish)

    def _on_diagnostics(self, message: Any) -> None:
        for status in message.status:
            node, _, part = status.name.partition(": ")
            status.name = f"/{node.strip('/')}/{part.replace('/', ' ') or 'node'}"
            self._latest[status.name] = time.monotonic(), status

    def _publish(self) -> None:
        now, is_wanted = time.monotonic(), self._send.has_subscribers
        self._reports.want(is_wanted)
        self._latest = {path: each for path, each in self._latest.items() if now - each[0] < FORGOTTEN_AFTER}
        if is_wanted and self._latest:
            message = DiagnosticArray(status=self._tree(now))
            message.header.stamp = self._node.get_clock().now().to_msg()
            self._send(message)

    def _tree(self, now: float) -> list[Any]:
        """Returns each status, and one for each group above it, which has the worst level of its members."""
        tree: dict[str, Any] = {}
        for path, (received_at, status) in self._latest.items():
            if now - received_at > STALE_AFTER:
                status.level, status.message = DiagnosticStatus.STALE, f"no report for {now - received_at:.0f} s"
            tree[path], parent = status, path
            while parent := parent.rpartition("/")[0]:
                level = max(status.level, tree[parent].level) if parent in tree else status.level
                words = GROUP_MESSAGES.get(level, "Error")
                tree[parent] = DiagnosticStatus(name=parent, level=level, message=words)
        return [tree[path] for path in sorted(tree)]
