"""Runs a Python file that a user names, such as a playbook or a link, and turns its errors into one clear line."""

import runpy
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from soccer_core.settings import BadInput


def run_file(path: Path, what: str) -> dict[str, Any]:
    """Runs the file, and returns its global names. Raises BadInput, which calls the file a `what`."""
    if not path.is_file():
        raise BadInput(f"there is no {what} file {path}")
    with blaming(path, what):
        return runpy.run_path(str(path))


@contextmanager
def blaming(path: Path, what: str) -> Iterator[None]:
    """Turns any exception into a BadInput that names the file, and the last of its lines that ran."""
    try:
        yield
    except Exception as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
        where = f", line {lines[-1]}" if lines else ""
        raise BadInput(f"{what} {path}{where}: {type(error).__name__}: {error}") from error
