"""Naming and writing the files that a user asks for. Each failure is a BadInput."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from soccer_core.settings import BadInput


def tagged(path: Path, tag: str) -> Path:
    """match.log.gz with the tag "-2" is match-2.log.gz."""
    stem, dot, endings = path.name.partition(".")
    return path.with_name(stem + tag + dot + endings)


def check_folder(path: Path) -> None:
    if not path.parent.is_dir():
        raise BadInput(f"cannot write {path}: there is no folder {path.parent}")


@contextmanager
def writing(path: str | Path) -> Iterator[None]:
    """Blames `path` for an OSError."""
    try:
        yield
    except OSError as error:
        raise BadInput(f"cannot write {path}: {error.strerror}") from None


def write_new(path: Path, data: bytes) -> None:
    """Never overwrites."""
    with writing(path), path.open("xb") as file:
        file.write(data)
