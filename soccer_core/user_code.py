"""Runs a Python file that a user names, such as a playbook or a link, and turns its errors into one clear line."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from soccer_core import user_package
from soccer_core.settings import BadInput


def run_file(path: Path, what: str) -> dict[str, Any]:
    """Runs the file, and returns its global names. Raises BadInput, which calls the file a `what`."""
    if not path.is_file():
        raise BadInput(f"there is no {what} file {path}")
    with blaming(path, what):
        return vars(user_package.run(path, [path])[0])


@contextmanager
def blaming(path: Path, what: str) -> Iterator[None]:
    """Turns any exception into a BadInput that names the file or folder, and the last of the user's lines that ran."""
    try:
        yield
    except (Exception, SystemExit) as error:
        own, where = user_package.imported_by(path), ""
        for frame, line in traceback.walk_tb(error.__traceback__):
            if (file := Path(frame.f_code.co_filename)) in own:
                where = f", line {line}" if file == path.resolve() else f", line {line} of {file.name}"
        raise BadInput(f"{what} {path}{where}: {type(error).__name__}: {error}") from error
