"""What a node says about itself, once a second, on /diagnostics and in the log."""

import math
import time
from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import NamedTuple

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rclpy.node import Node

from soccer_ros import topics
from soccer_ros.spinning import every
from soccer_ros.wiring import publisher

PATIENCE = 3.0  # a node that has had no work for this long says what it is waiting for
LOG_PERIOD = 10.0  # between two lines about the same trouble


class Part(NamedTuple):
    """One thing that a node looks after: a camera, a link, a robot."""

    name: str
    problem: str = ""
    values: Mapping[str, object] = MappingProxyType({})


class Health:
    """Put each cycle's work inside `with health:`, which counts and times it.

    `awaits` completes "no … for 3 s", and may be changed; leave it empty where silence is normal.
    `parts` is asked once a second for further entries.
    """

    def __init__(self, node: Node, awaits: str = "", parts: Callable[[], Iterable[Part]] = tuple) -> None:
        self.awaits = awaits
        self._node, self._parts = node, parts
        self._send = publisher(node, topics.DIAGNOSTICS)
        self._durations: list[float] = []
        self._dropped = 0
        self._drop_reason = ""
        self._logged_at: dict[str, float] = {}
        self._began = self._reported_at = -math.inf
        every(node, 1.0, self._report)

    def __enter__(self) -> None:
        self._began = time.monotonic()

    def __exit__(self, *_: object) -> None:
        self._durations.append(time.monotonic() - self._began)

    def dropped(self, reason: object, count: int = 1) -> None:
        """Counts bad or late packets, and logs the reason at a limited rate."""
        self._dropped += count
        self._drop_reason = f"dropped a packet: {reason}"
        self.warn(f"{self._drop_reason} ({self._dropped} so far)", "dropped")

    def warn(self, text: str, kind: str = "", period: float = LOG_PERIOD) -> None:
        """Logs `text`, unless a warning of this `kind` was logged within `period`."""
        now = time.monotonic()
        if now - self._logged_at.get(kind, -math.inf) >= period:
            self._logged_at[kind] = now
            self._node.get_logger().warning("".join(char if char.isprintable() else "?" for char in text))

    def _report(self) -> None:
        now = time.monotonic()
        if self._reported_at == -math.inf:  # compiling kernels is not waiting
            self._reported_at = now - 1.0
            self._began = max(self._began, self._reported_at)
        durations, self._durations = self._durations, []
        values = {
            "rate_hz": round(len(durations) / max(now - self._reported_at, 0.5), 1),
            "time_ms": round(1e3 * sum(durations) / max(len(durations), 1), 3),
            "worst_time_ms": round(1e3 * max(durations, default=0.0), 3),
            "dropped": self._dropped,
        }
        own = Part("", self._silence(now) or self._drop_reason, values)
        self._reported_at, self._drop_reason = now, ""
        message = DiagnosticArray(status=[self._status(part) for part in (own, *self._parts())])
        message.header.stamp = self._node.get_clock().now().to_msg()
        self._send(message)

    def _silence(self, now: float) -> str:
        if self.awaits and now - self._began >= PATIENCE:
            problem = f"no {self.awaits} for {now - self._began:.0f} s"
            self.warn(problem, "silence", period=60.0)
            return problem
        if self._logged_at.pop("silence", None) and self.awaits:
            self._node.get_logger().info(f"receiving {self.awaits}")
        return ""

    def _status(self, part: Part) -> DiagnosticStatus:
        name = self._node.get_fully_qualified_name()
        return DiagnosticStatus(
            level=DiagnosticStatus.WARN if part.problem else DiagnosticStatus.OK,
            name=f"{name}: {part.name}" if part.name else name,
            message=part.problem or "ok",
            hardware_id=self._node.get_namespace(),
            values=[KeyValue(key=key, value=str(value)) for key, value in part.values.items()],
        )
