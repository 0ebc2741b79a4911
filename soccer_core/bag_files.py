"""Tells a bag from a league log, without the library that reads and writes bags."""

from pathlib import Path

MAGIC = b"\x89MCAP0\r\n"
AUTOMATIC = "auto"  # in the place of a file's name: bags that are named by their time, within a disk budget


def is_bag(path: str | Path) -> bool:
    """Returns whether the file starts as a bag does, whatever its name. One that cannot be read does not."""
    try:
        with Path(path).expanduser().open("rb") as file:
            return file.read(len(MAGIC)) == MAGIC
    except (OSError, ValueError):
        return False


def names_bag(path: str | Path) -> bool:
    """Returns whether a new recording of this name is to be a bag."""
    return str(path).lower().endswith(".mcap")
