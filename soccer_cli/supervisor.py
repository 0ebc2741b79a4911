"""Does the job of `ros2 launch` where that is absent: starts processes, restarts them, and leaves none behind."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from collections.abc import Sequence

from soccer_cli.scoreboard import WIPE_LINE
from soccer_ros.processes import BAD_INPUT, LOG_FORMAT_VARIABLE, Process
from soccer_ros.watchdog import CHECK_PERIOD, HUNG, Watchdog

GRACE = 3.0  # s between asking a process to end and killing it
RESTART_PERIOD = 0.5  # s, at least, between two starts of a process
PR_SET_PDEATHSIG = 1
STOP_SIGNALS = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
SIGNALS = {*STOP_SIGNALS, signal.SIGCHLD}


def supervise(processes: Sequence[Process]) -> int:
    """Runs until Ctrl-C, the end of the match, or a refused start. Returns the exit status."""
    for number in SIGNALS:
        signal.signal(number, signal.SIG_DFL)  # a shell's background job starts with SIGINT ignored
    signal.pthread_sigmask(signal.SIG_BLOCK, SIGNALS)
    children: list[_Child] = []
    try:
        children.extend(map(_Child, processes))
        return _watch(children)
    finally:
        # The planner's last command stops the robots, and needs the bridge to carry it.
        for prefixes in (("planner", "team"), ("robot_bridge", "radio"), ""):
            _end([child.running for child in children if child.process.name.startswith(prefixes)])


class _Child:
    """One process of the graph, through all its restarts."""

    def __init__(self, process: Process) -> None:
        self.process = process
        self.was_restarted = False
        self._watchdog = Watchdog(process.watchdog) if process.watchdog else None
        self._start()

    def keep_running(self, status: int | None) -> None:
        """Starts the process again if it has ended with a `status`, and kills it if it hangs."""
        if status is None:
            if self._watchdog and self._watchdog.kill_if_hung(self.running.pid):
                _say(f"{self.process.name} {HUNG}")
        elif self.process.restarts and time.monotonic() - self._started_at > RESTART_PERIOD:
            _say(f"{self.process.name} {_cause(status)}; starting it again")
            self._start()
            self.was_restarted = True

    def _start(self) -> None:
        """Starts it in a session of its own, so that Ctrl-C reaches only us, and we choose the order of ending."""
        prctl = ctypes.CDLL(None).prctl

        def prepare() -> None:
            signal.pthread_sigmask(signal.SIG_UNBLOCK, SIGNALS)
            prctl(PR_SET_PDEATHSIG, signal.SIGTERM)  # it ends even if we are killed outright

        variables = {**os.environ, **self.process.environment, **(self._watchdog.environment if self._watchdog else {})}
        if sys.stdout.isatty() and LOG_FORMAT_VARIABLE in variables:  # the scoreboard keeps the terminal's last line
            variables[LOG_FORMAT_VARIABLE] = WIPE_LINE + variables[LOG_FORMAT_VARIABLE]
        self._started_at = time.monotonic()
        self.running = subprocess.Popen(
            self.process.command,
            env=variables,
            stdin=subprocess.DEVNULL,
            start_new_session=True,
            preexec_fn=prepare,  # noqa: PLW1509 (we have no other threads)
        )


def _watch(children: Sequence[_Child]) -> int:
    """Keeps the children running until the graph is to end, and returns the exit status."""
    while True:
        for child in children:
            status = child.running.poll()
            if status == 0 and child.process.ends_match:
                return 0
            if status == BAD_INPUT and not child.was_restarted:
                return BAD_INPUT
            child.keep_running(status)
        received = signal.sigtimedwait(SIGNALS, CHECK_PERIOD)
        if received and received.si_signo in STOP_SIGNALS:
            return 0


def _end(running: Sequence[subprocess.Popen[bytes]]) -> None:
    """Asks the processes to end, and kills those that have not after `GRACE`."""
    for each in running:
        each.terminate()
    deadline = time.monotonic() + GRACE
    for each in running:
        try:
            each.wait(max(deadline - time.monotonic(), 0.0))
        except subprocess.TimeoutExpired:
            each.kill()
            each.wait()


def _say(text: str) -> None:
    print(WIPE_LINE * sys.stderr.isatty() + text, file=sys.stderr)


def _cause(status: int) -> str:
    return f"died ({signal.strsignal(-status)})" if status < 0 else f"ended with status {status}"
