"""Reads a device or a file on a thread of its own, since OpenCV can only wait for a picture."""

import socket
import threading
import time
from pathlib import Path

from camera_node.projection import Array
from camera_node.sources import pictures
from soccer_core.optics import Lens
from soccer_core.settings import BadInput

RETRY_PERIOD = 1.0


class Feed:
    """Keeps only the newest picture, and is readable while it has one. A source that fails is tried again."""

    def __init__(self, path: str, lens: Lens) -> None:
        self.problem = ""
        self._newest: tuple[Array, float]
        self._bell, self._rope = socket.socketpair()
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._read, args=(Path(path), lens), name="feed", daemon=True)
        self._thread.start()

    def fileno(self) -> int:
        return self._bell.fileno()

    def take(self) -> tuple[Array, float]:
        """The picture, and when it arrived. Waits if there is none."""
        self._bell.recv(4096)
        return self._newest

    def close(self) -> None:
        self._closed.set()
        self._thread.join(2 * RETRY_PERIOD)
        self._bell.close()
        self._rope.close()

    def _read(self, path: Path, lens: Lens) -> None:
        while not self._closed.is_set():
            try:
                for picture in pictures(path.expanduser(), lens):
                    if self._closed.is_set():
                        return
                    self._newest, self.problem = (picture, time.monotonic()), ""
                    self._rope.send(b"!")
            except BadInput as error:
                self.problem = str(error)
                self._closed.wait(RETRY_PERIOD)
