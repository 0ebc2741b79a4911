"""How a process tells its launcher's watchdog that it has not hung. With no watchdog, these functions do nothing."""

import os
import signal
import socket
import threading
from contextlib import suppress

ADDRESS_VARIABLE = "SOCCER_HEARTBEAT"  # the name of the watchdog's abstract Unix socket
PERIOD = 1.0  # s between two heartbeats
ALIVE, BUSY = b"alive", b"busy"
TRACEBACK_SIGNAL = signal.SIGUSR1  # asks a hung process to print where each of its threads is

_suspended = threading.Event()


def send() -> None:
    """Says that the process is working. Call it from the main loop, every `PERIOD`."""
    _suspended.clear()
    _tell(ALIVE)


def suspend() -> None:
    """Says that long work begins, such as compiling, so that the next heartbeat may be minutes away."""
    if not _suspended.is_set():  # the watchdog's socket holds few words, and would drop the next heartbeat
        _suspended.set()
        _tell(BUSY)


def _tell(word: bytes) -> None:
    if name := os.environ.get(ADDRESS_VARIABLE):
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as outlet:
            outlet.sendto(b"%d %s" % (os.getpid(), word), socket.MSG_DONTWAIT, f"\0{name}")
