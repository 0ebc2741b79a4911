"""Publishing and subscribing in plain values."""

import math
import time
from collections.abc import Callable
from functools import partial
from typing import Any, Generic, TypeVar, cast

from rclpy.node import Node
from rclpy.serialization import deserialize_message

from soccer_core.drawing import Canvas, Layers
from soccer_ros import codec, topics
from soccer_ros.topics import Topic

T = TypeVar("T")

DRAWING_PERIOD = 0.025
OFFER_PERIOD = 1.0  # an empty drawing only tells a viewer which layers there are


def publisher(node: Node, topic: Topic[T]) -> Callable[[T], None]:
    publish: Callable[[Any], None] = node.create_publisher(
        codec.message_type(topic.kind), topic.name, topic.qos
    ).publish
    if isinstance(topic.kind, str):
        return publish
    encode = codec.encoder(topic.kind)
    return lambda value: publish(encode(value))


def lazy_publisher(node: Node, topic: Topic[T], make: Callable[[], T]) -> Callable[[], None]:
    """Returns a function that publishes `make()` if the topic has a subscriber, and otherwise does nothing."""
    send, name = publisher(node, topic), node.resolve_topic_name(topic.name)
    count_subscribers = next(each for each in node.publishers if each.topic_name == name).get_subscription_count
    return lambda: send(make()) if count_subscribers() else None


def subscribe(node: Node, topic: Topic[T], callback: Callable[[T], object]) -> Any:
    """Returns rclpy's subscription."""
    message_type = codec.message_type(topic.kind)
    decode: Callable[[bytes], Any]
    if isinstance(topic.kind, str):
        decode = partial(deserialize_message, message_type=message_type)
    else:
        decode = codec.decoder(topic.kind)

    def on_bytes(data: bytes) -> None:
        try:
            value = decode(data)
        except ValueError as error:  # anyone may publish, and a string field can hold what no enum does
            node.get_logger().warning(f"dropped a message on {topic.name}: {error}", throttle_duration_sec=5.0)
        else:
            callback(value)

    return node.create_subscription(message_type, topic.name, on_bytes, topic.qos, raw=True)


class Tap:
    """A subscription that exists only while it is wanted, since even a message that is ignored wakes the process."""

    def __init__(self, node: Node, topic: Topic[T], callback: Callable[[T], object]) -> None:
        self._node, self._subscribe = node, partial(subscribe, node, topic, callback)
        self._subscription = None

    def want(self, wanted: bool) -> None:
        """The first message may take a moment, while DDS introduces the two ends."""
        if wanted and not self._subscription:
            self._subscription = self._subscribe()
        elif self._subscription and not wanted:
            self._node.destroy_subscription(self._subscription)
            self._subscription = None


class Latest(Generic[T]):
    """The last value heard on a topic."""

    def __init__(self, value: T) -> None:
        self.value = value
        self._heard = -math.inf

    @property
    def age(self) -> float:
        """Seconds since it arrived; infinite until then."""
        return time.monotonic() - self._heard

    def hear(self, value: T) -> None:
        self.value, self._heard = value, time.monotonic()


def latest(node: Node, topic: Topic[T], default: T | None = None) -> Latest[T]:
    """Keeps the newest value of a topic. Until one arrives that is `default`, or else the kind's own: HALT, False."""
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
        drawing, now = self.take(self._stage), time.monotonic()
        blank = not (drawing.shapes or drawing.heat_maps or drawing.numbers)
        if now - self._sent_at >= (OFFER_PERIOD if blank and self._was_blank else DRAWING_PERIOD):
            self._send(drawing)
            self._sent_at, self._was_blank = now, blank

    def _on_layers(self, layers: Layers) -> None:
        self.watched = frozenset(layers.names)


def canvas(node: Node) -> LiveCanvas:
    return LiveCanvas(node)
