"""Naming and writing the files that a user asks for. Each failure is a BadInput."""

import itertools
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from soccer_core.settings import BadInput


def warn(line: str) -> None:
    """Tells the user of something that does not stop the command."""
    print(f"soccer: warning: {line}", file=sys.stderr)


def tagged(path: Path, tag: str) -> Path:
    """Returns the path with `tag` before its endings: match.log.gz with the tag "-2" is match-2.log.gz."""
    stem, dot, endings = path.name.partition(".")
    return path.with_name(stem + tag + dot + endings)


def unused(path: Path) -> Path:
    """Returns `path`, or else match-2.log.gz and so forth if a file has that name."""
    names = (tagged(path, f"-{part}") for part in itertools.count(2))
    return next(name for name in names if not name.exists()) if path.is_file() else path


def check_folder(path: Path) -> None:
    """Raises BadInput unless the folder that is to hold `path` exists."""
    if not path.parent.is_dir():
        raise BadInput(f"cannot write {path}: there is no folder {path.parent}")


@contextmanager
def writing(path: str | Path) -> Iterator[None]:
    """Turns an OSError into a BadInput that names `path`."""
    try:
        yield
    except OSError as error:
        raise BadInput(f"cannot write {path}: {error.strerror}") from None


def write_new(path: Path, data: bytes) -> None:
    """Writes a file that must not exist yet."""
    with writing(path), path.open("xb") as file:
        file.write(data)


def keep_old(path: Path) -> None:
    """Renames an existing game.png to game.old-1.png, or to the next free number, and says so."""
    if path.is_file():
        names = (path.with_suffix(f".old-{number}{path.suffix}") for number in itertools.count(1))
        kept = next(name for name in names if not name.exists())
        with writing(path):
            path.rename(kept)
        warn(f"{path} existed already; the old file is kept as {kept.name}")
