"""What a node reports about itself, once a second, on /diagnostics and in the log."""

import math
import time
from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import NamedTuple

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rclpy.node import Node

from soccer_ros import topics
from soccer_ros.events import every
from soccer_ros.wiring import publisher

REPORT_PERIOD = 1.0  # s
INPUT_TIMEOUT = 3.0  # s. A node that has had no work for this long says what it is waiting for
LOG_PERIOD = 10.0  # s between two lines about the same trouble
REMINDER_PERIOD = 60.0  # s, likewise, for a trouble that lasts
UNKNOWN_NAME = "_NODE_NAME_UNKNOWN_"  # what ROS calls a node that it is still discovering


class Part(NamedTuple):
    """One thing that a node looks after: a camera, a link, a robot."""

    name: str
    problem: str = ""
    values: Mapping[str, object] = MappingProxyType({})


class Health:
    """Reports a node's rate, processing time and troubles. Put each cycle's work inside `with health:`.

    `awaits` names the node's input, as in "no world for 3 s", and may be changed; leave it empty where silence is
    normal. `parts` is called once a second for further entries.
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
        self._sole_outputs: list[str] = []  # the topics on which this node should be the only publisher
        self._sole_inputs: list[str] = []  # those to which it listens, and which should have one publisher
        every(node, REPORT_PERIOD, self._report)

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
        if self._reported_at == -math.inf:
            self._begin(now)
        durations, self._durations = self._durations, []
        values = {
            "rate_hz": round(len(durations) / max(now - self._reported_at, REPORT_PERIOD / 2), 1),
            "time_ms": round(1e3 * sum(durations) / max(len(durations), 1), 3),
            "worst_time_ms": round(1e3 * max(durations, default=0.0), 3),
            "dropped": self._dropped,
        }
        parts = [Part("", self._rivals() or self._silence(now) or self._drop_reason, values), *self._parts()]
        self._reported_at, self._drop_reason = now, ""
        if self._send.has_subscribers:
            message = DiagnosticArray(status=[self._status(part) for part in parts])
            message.header.stamp = self._node.get_clock().now().to_msg()
            self._send(message)

    def _begin(self, now: float) -> None:
        """Runs before the first report, when the node has made its topics and compiled its kernels."""
        self._reported_at = now - REPORT_PERIOD
        self._began = max(self._began, self._reported_at)
        known = (each for each in vars(topics).values() if isinstance(each, topics.Topic))
        sole = {self._node.resolve_topic_name(each.name) for each in known if each.one_publisher}
        self._sole_outputs = sorted(sole.intersection(each.topic_name for each in self._node.publishers))
        self._sole_inputs = sorted(sole.intersection(each.topic_name for each in self._node.subscriptions))

    def _rivals(self) -> str:
        """Returns a warning that names the nodes which publish on the same topic, or "" if none do.

        DDS goes on listing a killed node for some seconds, though not to the node that replaces it. So a publisher
        believes any second entry, and a subscriber only one under another name.
        """
        for topic in self._sole_outputs + self._sole_inputs:
            if self._node.count_publishers(topic) > 1:
                found = self._node.get_publishers_info_by_topic(topic)
                names = sorted(f"{each.node_namespace.rstrip('/')}/{each.node_name}" for each in found)
                named = [name for name in names if UNKNOWN_NAME not in name]
                if len(named if topic in self._sole_outputs else set(named)) > 1:
                    problem = f"{' and '.join(named)} each publish {topic}; end one, or launch with without:=NODE"
                    self.warn(problem, "rivals", REMINDER_PERIOD)
                    return problem
        return ""

    def _silence(self, now: float) -> str:
        """Returns what the node has been waiting for too long, or "" if it has had work."""
        if self.awaits and now - self._began >= REPORT_PERIOD and self.is_silence_normal():
            self._began = now
        if self.awaits and now - self._began >= INPUT_TIMEOUT:
            problem = f"no {self.awaits} for {now - self._began:.0f} s"
            self.warn(problem, "silence", REMINDER_PERIOD)
            return problem
        if self._logged_at.pop("silence", None) and self.awaits:
            self._node.get_logger().info(f"receiving {self.awaits}")
        return ""

    def is_silence_normal(self) -> bool:
        """Returns whether other nodes are still starting, or a log is being played, which may be paused."""
        node = self._node
        return bool(node.count_publishers(topics.STARTING.name) or node.count_subscribers(topics.PLAYBACK_SEEK.name))

    def _status(self, part: Part) -> DiagnosticStatus:
        name = self._node.get_fully_qualified_name()
        return DiagnosticStatus(
            level=DiagnosticStatus.WARN if part.problem else DiagnosticStatus.OK,
            name=f"{name}: {part.name}" if part.name else name,
            message=part.problem or "ok",
            hardware_id=self._node.get_namespace(),
            values=[KeyValue(key=key, value=str(value)) for key, value in part.values.items()],
        )
