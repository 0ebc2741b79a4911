"""A pseudo-terminal that stands in for an STM32's USB port."""

import contextlib
import os
import termios
import tty
from pathlib import Path


class Pty:
    """The board's end. A bridge opens `path`, which is a link to the other end, as udev would make one."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._near, self._far = os.openpty()  # holding the far end open lets bridges come and go
        tty.setraw(self._far)
        os.set_blocking(self._near, False)
        if path.is_symlink():  # left by a simulator that was killed
            path.unlink()
        path.symlink_to(os.ttyname(self._far))

    def fileno(self) -> int:
        """Returns the file descriptor of the board's end, for `select`."""
        return self._near

    def read(self) -> bytes:
        """Returns what the bridge has written, without waiting."""
        try:
            return os.read(self._near, 4096)
        except BlockingIOError:
            return b""

    def write(self, data: bytes) -> None:
        """Writes to the bridge, without waiting. If the line is full, what lies unread in it is thrown away."""
        try:
            os.write(self._near, data)
        except BlockingIOError:  # no bridge is reading
            termios.tcflush(self._far, termios.TCIFLUSH)

    def close(self) -> None:
        """Removes the port, as pulling the cable would."""
        with contextlib.suppress(FileNotFoundError):
            self.path.unlink()
        os.close(self._near)
        os.close(self._far)
