"""All that a node.py needs to wire a plain class into the ROS graph."""

from soccer_ros import topics
from soccer_ros.events import Watch, every, repeat
from soccer_ros.health import Health, Part
from soccer_ros.parameters import declare
from soccer_ros.spinning import run
from soccer_ros.stopping import send_last_stops
from soccer_ros.wiring import Tap, canvas, latest, lazy_publisher, publisher, subscribe, subscribe_bytes

__all__ = [
    "Health",
    "Part",
    "Tap",
    "Watch",
    "canvas",
    "declare",
    "every",
    "latest",
    "lazy_publisher",
    "publisher",
    "repeat",
    "run",
    "send_last_stops",
    "subscribe",
    "subscribe_bytes",
    "topics",
]
