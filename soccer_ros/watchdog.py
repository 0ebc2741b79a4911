"""Finds a process that hangs, and kills it, so that its launcher starts it again. Both launchers use this."""

import socket
import time
import uuid
from contextlib import suppress

import psutil

from soccer_core import heartbeat

CHECK_PERIOD = 0.5  # s
BUSY_TIMEOUT = 300.0  # s, in place of the timeout while a process starts or compiles
TRACEBACK_TIME = 0.1  # s that a hung process gets to print where it is
MAX_MESSAGE = 32  # bytes: a process id and a word
HUNG = "hung, and was killed; for a debugger, give watchdog:=0"
EXCUSED = {psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP, psutil.STATUS_TRACING_STOP}


class Watchdog:
    """Watches the heartbeat of one process, and of each that replaces it. Start them with `environment`.

    Only time in which the process could have sent a heartbeat counts against it: the CPU time that it used, and the
    time that it slept or was stopped. Waiting for a core, a disk or an attached debugger does not count. Nor does the
    time in which the watchdog itself stood still, as it does when the whole machine is suspended.
    """

    def __init__(self, timeout: float) -> None:
        name = f"soccer-{uuid.uuid4()}"
        self.environment = {heartbeat.ADDRESS_VARIABLE: name}
        self._timeout = timeout
        self._socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self._socket.bind(f"\0{name}")
        self._socket.setblocking(False)
        self._pid = 0
        self._checked_at = time.monotonic()
        self._allow(BUSY_TIMEOUT)

    def kill_if_hung(self, pid: int) -> bool:
        """Returns whether it killed the process. Call it at least every `CHECK_PERIOD`."""
        now = time.monotonic()
        elapsed, self._checked_at = min(now - self._checked_at, CHECK_PERIOD), now
        word = self._last_word(ignored=self._pid if pid != self._pid else 0)
        if pid != self._pid or word:
            self._allow(self._timeout if word == heartbeat.ALIVE else BUSY_TIMEOUT)
            self._pid = pid
            return False
        self._silence += elapsed
        if self._silence <= heartbeat.PERIOD:  # the next is not yet due, and looking at a process is costly
            return False
        with suppress(psutil.Error):  # it has ended by itself
            process = psutil.Process(pid)
            self._time_left -= self._charge(process, elapsed)
            if self._time_left <= 0:
                self._allow(BUSY_TIMEOUT)
                process.send_signal(heartbeat.TRACEBACK_SIGNAL)
                time.sleep(TRACEBACK_TIME)
                process.kill()
                return True
        return False

    def close(self) -> None:
        """Frees the socket."""
        self._socket.close()

    def _allow(self, seconds: float) -> None:
        self._silence, self._time_left = 0.0, seconds
        self._cpu_time: float | None = None

    def _last_word(self, ignored: int) -> bytes:
        """Returns the newest word that has come, but none from `ignored`, a process that has been replaced."""
        word = b""
        with suppress(BlockingIOError):
            while True:
                sender, _, said = self._socket.recv(MAX_MESSAGE).partition(b" ")
                word = word if sender == b"%d" % ignored else said
        return word

    def _charge(self, process: psutil.Process, elapsed: float) -> float:
        """Returns how much of the `elapsed` time counts against a silent process."""
        before, self._cpu_time = self._cpu_time, sum(process.cpu_times()[:2])
        if EXCUSED.isdisjoint(psutil.Process(thread.id).status() for thread in process.threads()):
            return elapsed
        return 0.0 if before is None else min(self._cpu_time - before, elapsed)
