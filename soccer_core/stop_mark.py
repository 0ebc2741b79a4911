"""The empty file that marks a held emergency stop, so that a restarted node knows of it before any message comes."""

import os
from contextlib import suppress
from pathlib import Path

_START_TIME_FIELD = 19  # in /proc/PID/stat, counted from 0 after the process's name


def state_folder() -> Path:
    """Returns the folder in which our nodes keep files of their own: ~/.ros/soccer, or soccer under ROS_HOME."""
    return Path(os.environ.get("ROS_HOME") or "~/.ros").expanduser() / "soccer"


def launch_mark(namespace: str) -> Path:
    """Returns the path of the file that marks an emergency stop in this launch and namespace.

    It is named after the parent process, which also restarts nodes, so a new launch begins with the stop released.
    """
    launcher, started = os.getppid(), 0
    with suppress(OSError):  # process ids are reused, so we add when it started, unless that is hidden from us
        started = int(Path(f"/proc/{launcher}/stat").read_bytes().rpartition(b")")[2].split()[_START_TIME_FIELD])
    return state_folder() / f"stop{namespace.replace('/', '-')}-{launcher}-{started}"
