"""Reads a device or a file on a thread of its own, since OpenCV blocks until the next frame comes."""

import socket
import threading
import time
from pathlib import Path

from camera_node.projection import Array
from camera_node.sources import frames
from soccer_core.optics import Lens
from soccer_core.settings import BadInput

RETRY_PERIOD = 1.0  # s
MAX_SIGNALS = 4096  # the thread sends a byte for each frame, and `take` clears up to this many


class CaptureThread:
    """Keeps only the newest frame, and is readable like a socket while it has one. It retries a source that fails."""

    def __init__(self, path: str, lens: Lens) -> None:
        self.problem = ""  # why the source last failed; empty while it works
        self._newest: tuple[Array, float]
        self._signal_reader, self._signal_writer = socket.socketpair()
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._read, args=(Path(path), lens), name="capture", daemon=True)
        self._thread.start()

    def fileno(self) -> int:
        """Returns a file descriptor that is readable while a new frame waits."""
        return self._signal_reader.fileno()

    def take(self) -> tuple[Array, float]:
        """Returns the newest frame and its time of arrival. It blocks if there is no new one."""
        self._signal_reader.recv(MAX_SIGNALS)
        return self._newest

    def close(self) -> None:
        """Stops the thread, which releases the source."""
        self._closed.set()
        self._thread.join(2 * RETRY_PERIOD)
        self._signal_reader.close()
        self._signal_writer.close()

    def _read(self, path: Path, lens: Lens) -> None:
        while not self._closed.is_set():
            try:
                for frame in frames(path.expanduser(), lens):
                    if self._closed.is_set():
                        return
                    self._newest, self.problem = (frame, time.monotonic()), ""
                    self._signal_writer.send(b"!")
            except BadInput as error:
                self.problem = str(error)
                self._closed.wait(RETRY_PERIOD)
