"""Starts a graph's processes, restarts any that dies, and leaves none behind: `ros2 launch`, where that is absent."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from collections.abc import Sequence

from soccer_ros.processes import BAD_INPUT, RESTART_DELAY, Process

GRACE = 3.0  # between asking a process to end and killing it
PR_SET_PDEATHSIG = 1
STOP_SIGNALS = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
SIGNALS = {*STOP_SIGNALS, signal.SIGCHLD}


def supervise(processes: Sequence[Process]) -> int:
    """Runs until Ctrl-C, the end of the match, or a refused start. Returns the exit status."""
    for number in SIGNALS:
        signal.signal(number, signal.SIG_DFL)  # a shell's background job starts with SIGINT ignored
    signal.pthread_sigmask(signal.SIG_BLOCK, SIGNALS)
    children: dict[str, subprocess.Popen[bytes]] = {}
    try:
        for process in processes:
            children[process.name] = _start(process)
        return _watch(processes, children)
    finally:
        # The planner's last word stops the robots, and needs the bridge to carry it.
        for prefixes in (("planner", "team"), ("robot_bridge", "radio"), ""):
            _end([child for name, child in children.items() if name.startswith(prefixes)])


def _watch(processes: Sequence[Process], children: dict[str, subprocess.Popen[bytes]]) -> int:
    started = dict.fromkeys(children, time.monotonic())
    restarted: set[str] = set()
    while True:
        for process in processes:
            name, status = process.name, children[process.name].poll()
            if status == 0 and process.ends_match:
                return 0
            if status == BAD_INPUT and name not in restarted:
                return BAD_INPUT
            if status is not None and process.restarts and time.monotonic() - started[name] > RESTART_DELAY:
                print(f"\r{name} {_cause(status)}; starting it again", file=sys.stderr)
                children[name], started[name] = _start(process), time.monotonic()
                restarted.add(name)
        received = signal.sigtimedwait(SIGNALS, RESTART_DELAY)
        if received and received.si_signo in STOP_SIGNALS:
            return 0


def _start(process: Process) -> subprocess.Popen[bytes]:
    """In a session of its own, so that Ctrl-C reaches only us, and we choose the order."""
    prctl = ctypes.CDLL(None).prctl

    def prepare() -> None:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, SIGNALS)
        prctl(PR_SET_PDEATHSIG, signal.SIGTERM)  # it ends even if we are killed outright

    return subprocess.Popen(
        process.command,
        env=os.environ | process.environment,
        stdin=subprocess.DEVNULL,
        start_new_session=True,
        preexec_fn=prepare,  # noqa: PLW1509 (we have no other threads)
    )


def _end(children: Sequence[subprocess.Popen[bytes]]) -> None:
    for child in children:
        child.terminate()
    deadline = time.monotonic() + GRACE
    for child in children:
        try:
            child.wait(max(deadline - time.monotonic(), 0.0))
        except subprocess.TimeoutExpired:
            child.kill()
            child.wait()


def _cause(status: int) -> str:
    return f"died ({signal.strsignal(-status)})" if status < 0 else f"ended with status {status}"
