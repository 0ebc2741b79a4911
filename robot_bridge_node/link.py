"""The base class of every link, and the loading of a user's own. docs/links.md shows how to write one."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from robot_bridge_node.gate import TIMEOUT
from soccer_core.orders import Command, Feedback
from soccer_core.settings import BadInput
from soccer_core.user_code import blaming, run_file


class Link(ABC):
    """Translates for one kind of robot: commands in, bytes out, feedback back. Only `encode` has to be written.

    A link opens no port and keeps no safety rule, since the bridge does both. `now` is a monotonic time in seconds.
    """

    period = 0.02  # s between two readings of the port, and between two stops
    stop_duration = math.inf  # s for which a robot that gets no more commands is told to stop
    guards_kicks = False  # True if the link itself keeps a forced kick from firing twice
    shows_age = False  # True if robots can tell a late packet, so that one may wait in the port behind another

    def __init__(self, settings: Any = None) -> None:
        self.settings = settings  # the node's parameters, such as `kicker`; they follow live changes

    @abstractmethod
    def encode(self, commands: Sequence[Command], now: float) -> bytes:
        """Returns the bytes that carry these commands, which are fresh, checked and sorted by id."""

    def decode(self, data: bytes, now: float) -> Iterable[Feedback]:
        """Returns the feedback in one datagram, or in the bytes that a serial port got in one period, if any."""
        return ()

    def stop(self, ids: Sequence[int], now: float) -> bytes:
        """Returns the bytes that stop these robots, because commands have ceased."""
        return self.encode([Command(id) for id in ids], now)

    def idle(self, now: float) -> bytes:
        """Returns the bytes to send each period while the last commands still hold."""
        return b""

    def problem(self, now: float) -> str:
        """Returns what is wrong and what to do about it, for the log and /diagnostics, or an empty string."""
        return ""

    def statistics(self, now: float) -> Mapping[str, object]:
        """Returns named figures for /diagnostics."""
        return {}


def load_link(path: str, settings: object) -> Link:
    """Returns an instance of the one subclass of `Link` that a Python file defines. Raises BadInput."""
    file = Path(path).expanduser()
    names = run_file(file, "link")
    classes = {
        each
        for each in names.values()
        if isinstance(each, type) and issubclass(each, Link) and each.__module__ == names["__name__"]
    }
    if len(classes) != 1:
        raise BadInput(f"link {file} must define one subclass of robot_bridge_node.link.Link, not {len(classes)}")
    with blaming(file, "link"):
        link = classes.pop()(settings)
        if not 0.001 <= link.period <= TIMEOUT / 2:
            raise ValueError(f"period must lie between 0.001 and {TIMEOUT / 2:g} s, so that stops come in time")
    return link
