"""Publishing and subscribing in plain values."""

import math
import time
from collections.abc import Callable
from functools import partial
from typing import Any, Generic, TypeVar, cast

from rclpy.node import Node

from soccer_core.drawing import Canvas, Layers
from soccer_ros import codec, conversion, topics
from soccer_ros.events import CALLBACK_LOCK
from soccer_ros.topics import Topic

T = TypeVar("T")

DRAWING_PERIOD = 0.025  # s, at least, between two drawings
OFFER_PERIOD = 1.0  # s between two empty drawings, which only tell a viewer what layers there are
COUNT_PERIOD = 0.25  # s for which a count of subscribers is trusted
WARNING_PERIOD = 5.0  # s between two warnings about unreadable messages


class Sender(Generic[T]):
    """Publishes each value that it is called with. For a topic of a standard type, the value is the ROS message."""

    def __init__(self, node: Node, topic: Topic[T]) -> None:
        self._node = node
        self._publisher = node.create_publisher(codec.message_type(topic.kind), topic.name, topic.offered_qos)
        self._encode = None if isinstance(topic.kind, str) else conversion.encoder(topic.kind)
        self._has_subscribers, self._counted_at = False, -math.inf

    def __call__(self, value: T) -> None:
        self._publisher.publish(self._encode(value) if self._encode else value)

    @property
    def has_subscribers(self) -> bool:
        """Whether anybody listens. It asks DDS only every `COUNT_PERIOD`, so it is cheap enough for every frame."""
        if (now := time.monotonic()) - self._counted_at >= COUNT_PERIOD:
            self._has_subscribers, self._counted_at = self._publisher.get_subscription_count() > 0, now
        return self._has_subscribers

    def close(self) -> None:
        """Takes the publisher off the graph."""
        self._node.destroy_publisher(self._publisher)


def publisher(node: Node, topic: Topic[T]) -> Sender[T]:
    """Returns a callable that publishes a value on the topic."""
    return Sender(node, topic)


def lazy_publisher(node: Node, topic: Topic[T], make: Callable[[], T]) -> Callable[[], None]:
    """Returns a function that publishes `make()` if the topic has a subscriber, and otherwise does nothing."""
    send = publisher(node, topic)
    return lambda: send(make()) if send.has_subscribers else None


def subscribe(node: Node, topic: Topic[T], callback: Callable[[T], object]) -> Any:
    """Calls back with the value of each message, and returns rclpy's subscription. An unreadable one is dropped."""
    decode = conversion.decoder(topic.kind)

    def on_bytes(data: bytes) -> None:
        try:
            value = decode(data)
        except ValueError as error:  # anyone may publish, and a string field can hold what no enum does
            text = f"dropped a message on {topic.name}: {error}"
            node.get_logger().warning(text, throttle_duration_sec=WARNING_PERIOD)
        else:
            callback(value)

    return subscribe_bytes(node, topic, on_bytes)


def subscribe_bytes(node: Node, topic: Topic[Any], callback: Callable[[bytes], object]) -> Any:
    """Calls back with each message as it travelled, in CDR with its header, and returns rclpy's subscription."""

    def locked(data: bytes) -> None:  # rclpy counts its parameters
        with CALLBACK_LOCK:
            callback(data)

    return node.create_subscription(codec.message_type(topic.kind), topic.name, locked, topic.qos, raw=True)


class Tap:
    """A subscription that exists only while it is wanted, since even a message that is ignored wakes the process."""

    def __init__(self, node: Node, topic: Topic[T], callback: Callable[[T], object]) -> None:
        self._node, self._subscribe = node, partial(subscribe, node, topic, callback)
        self._subscription = None

    def want(self, wanted: bool) -> None:
        """Subscribes or unsubscribes. The first message may take a moment, while DDS matches the two ends."""
        if wanted and not self._subscription:
            self._subscription = self._subscribe()
        elif self._subscription and not wanted:
            self._node.destroy_subscription(self._subscription)
            self._subscription = None


class Latest(Generic[T]):
    """Holds the last value that arrived on a topic."""

    def __init__(self, value: T) -> None:
        self.value = value
        self._received_at = -math.inf

    @property
    def age(self) -> float:
        """The seconds since the value arrived, which are infinite until one has."""
        return time.monotonic() - self._received_at

    def hear(self, value: T) -> None:
        """Stores a value that has just arrived."""
        self.value, self._received_at = value, time.monotonic()


def latest(node: Node, topic: Topic[T], default: T | None = None) -> Latest[T]:
    """Returns the holder of a topic's newest value, which begins as `default` or else as the type's own default."""
    last = Latest(cast(Any, topic.kind)() if default is None else default)
    subscribe(node, topic, last.hear)
    return last


class LiveCanvas(Canvas):
    """A canvas whose layers a viewer switches on and off."""

    def __init__(self, node: Node) -> None:
        super().__init__()
        self._stage = node.get_name()
        self._send = publisher(node, topics.DRAWINGS)
        self._sent_at = -math.inf
        self._was_blank = True
        subscribe(node, topics.WATCHED_LAYERS, self._on_layers)

    def flush(self) -> None:
        """Ends a cycle's drawing. Call it after sending the cycle's result, so that drawing never delays that."""
        if not (self.watched or self._send.has_subscribers):
            return
        drawing, now = self.take(self._stage), time.monotonic()
        blank = not (drawing.shapes or drawing.heat_maps or drawing.numbers)
        if now - self._sent_at >= (OFFER_PERIOD if blank and self._was_blank else DRAWING_PERIOD):
            self._send(drawing)
            self._sent_at, self._was_blank = now, blank

    def _on_layers(self, layers: Layers) -> None:
        self.watched = frozenset(layers.names)


def canvas(node: Node) -> LiveCanvas:
    """Returns a canvas on which the node draws for the browser and rviz."""
    return LiveCanvas(node)
