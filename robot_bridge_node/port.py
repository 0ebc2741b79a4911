"""A serial port that never blocks and never raises, and comes back by itself."""

import contextlib
import errno
import math
import os
import termios
import time
from pathlib import Path

import serial
from serial.tools import list_ports

USB_ID = (0x0483, 0x5740)  # ST's virtual COM port
RETRY = 0.2  # s between two attempts to open the port
DRAIN_TIME = 0.02  # s that a last stop is given to leave
MOST_PER_READ = 4096  # bytes

_ADVICE = {
    errno.ENOENT: "does not exist; check the cable, or name another port",
    errno.EACCES: "may not be opened by this user; install config/99-soccer.rules, or join the group dialout",
    errno.EAGAIN: "is in use; stop the other bridge, for example with: sudo systemctl stop 'soccer-robot@*'",
    errno.EBUSY: "is in use; stop the program that holds it, which is often ModemManager",
}


class Port:
    """A serial port, by its path or, if that is empty, by ST's USB id. While it is closed, `problem` says why."""

    def __init__(self, path: str, baud: int) -> None:
        self.problem = ""
        self._path, self._baud = os.path.expanduser(path), baud  # noqa: PTH111 - an empty path must stay empty
        self._serial: serial.Serial | None = None
        self._identity: tuple[object, ...] | None = None  # of the USB device that was last open
        self._tried = -math.inf

    @property
    def name(self) -> str:
        """The path of the open device, or an empty string."""
        return str(self._serial.port) if self._serial else ""

    @property
    def waiting(self) -> int:
        """The number of bytes that were written, and have not yet left."""
        with contextlib.suppress(OSError):
            return self._serial.out_waiting if self._serial else 0
        return 0

    def receive(self, now: float) -> list[bytes]:
        """Returns what has arrived as one piece, where a UDP port returns one for each datagram."""
        return [self.read(now)]

    def read(self, now: float) -> bytes:
        """Returns the bytes that have arrived. Call it often, since it also reopens the port."""
        if self._serial is None and now - self._tried >= RETRY:
            self._tried = now
            self._open()
        if self._serial is None:
            return b""
        try:
            data = os.read(self._serial.fileno(), MOST_PER_READ)
            if not data:  # a port that has gone reads as empty too, but fails at this
                termios.tcgetattr(self._serial.fileno())
            return data
        except BlockingIOError:
            return b""
        except (OSError, termios.error) as error:
            self._lose(error)
            return b""

    def write(self, data: bytes) -> bool:
        """Writes, and returns whether all was taken. If not, what the peer left unread is stale, and is thrown away."""
        if self._serial is None:
            return False
        try:
            with contextlib.suppress(BlockingIOError):  # pyserial's own write spins on a full buffer
                if os.write(self._serial.fileno(), data) == len(data):
                    return True
            self._serial.reset_output_buffer()
        except (OSError, termios.error) as error:
            self._lose(error)
        return False

    def close(self) -> None:
        """Closes the port, after a short wait for unsent bytes."""
        if self._serial:
            if self.waiting:
                time.sleep(DRAIN_TIME)
            with contextlib.suppress(OSError, termios.error):
                if self.waiting:  # closing would wait 30 s for a peer that has stopped reading
                    self._serial.reset_output_buffer()
            with contextlib.suppress(OSError):
                self._serial.close()
        self._serial = None

    def _lose(self, error: Exception) -> None:
        self.problem = f"{self.name} has gone ({error.args[-1]}); check the cable"
        self.close()

    def _open(self) -> None:
        try:
            if (path := self._find()) is None:
                return
        except (OSError, ValueError, TypeError):  # a device vanished while pyserial was reading about it
            return
        try:
            self._serial = serial.Serial(path, self._baud, timeout=0, exclusive=True)
            self.problem = ""
        except (OSError, ValueError, termios.error) as error:
            advice = _ADVICE.get(getattr(error, "errno", 0), f"cannot be used as a serial port ({error})")
            self.problem = f"{path} {advice}"

    def _find(self) -> str | None:
        """Returns the path to open, or None. A USB device is known again when it returns under another path."""
        if not self._path:
            found = sorted(each.device for each in list_ports.comports() if (each.vid, each.pid) == USB_ID)
            if len(found) == 1:
                return found[0]
            self.problem = (
                f"{' and '.join(found)} are all USB device 0483:5740; choose one by setting `port`"
                if found
                else "no USB device 0483:5740 is plugged in; check the cable, or set `port`"
            )
            return None
        devices = {
            each.device: (each.vid, each.pid, each.serial_number or each.location)
            for each in list_ports.comports()
            if each.vid is not None
        }
        self._identity = self._identity or devices.get(str(Path(self._path).resolve()))
        same = [device for device, identity in devices.items() if identity == self._identity]
        return same[0] if len(same) == 1 else self._path
