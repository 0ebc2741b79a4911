"""The empty file that marks a held emergency stop, so that a restarted node knows of it before any message comes."""

import os
from contextlib import suppress
from pathlib import Path


def launch_mark(namespace: str) -> Path:
    """Named after the process that started us, and will start us again, so that a new launch begins released."""
    launcher, started = os.getppid(), 0
    with suppress(OSError):  # process ids are reused, so we add when it started, unless that is hidden from us
        started = int(Path(f"/proc/{launcher}/stat").read_bytes().rpartition(b")")[2].split()[19])
    home = Path(os.environ.get("ROS_HOME") or "~/.ros").expanduser()
    return home / "soccer" / f"stop{namespace.replace('/', '-')}-{launcher}-{started}"
