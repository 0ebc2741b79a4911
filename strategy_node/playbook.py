"""A playbook is a file or a folder of plays. The default playbook fills the phases that another leaves out."""

import importlib
import pkgutil
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from soccer_core import user_package
from soccer_core.game import Phase
from soccer_core.settings import BadInput, choose
from soccer_core.user_code import blaming
from strategy_node import plays
from strategy_node.analysis.view import View
from strategy_node.roles import Role

LineUp = Callable[[View], Iterable[Role]]

_NO_PAGE = re.compile(r"[._].*|test_.*|.*_test|conftest")


class Play(NamedTuple):
    """A function that lists roles by priority, with the phases and the condition under which it is run."""

    name: str
    phases: tuple[Phase, ...]
    when: Callable[[View], bool] | None
    line_up: LineUp

    def __call__(self, view: View) -> list[Role]:
        """Returns the roles, so that one play can build on another."""
        return list(self.line_up(view))


def play(*phases: Phase, when: Callable[[View], bool] | None = None) -> Callable[[LineUp], Play]:
    """Makes a play of a function that lists roles by priority. One whose `when` holds goes before one with none."""
    if not phases or not all(isinstance(phase, Phase) for phase in phases):
        raise TypeError("@play needs the phases that the play is for, as in @play(Phase.RUNNING)")
    return lambda line_up: Play(line_up.__name__, phases, when, line_up)


def load(name: str) -> list[Play]:
    """Returns the plays of a built-in playbook by its name, or of a user's by the path of its file or folder.

    A user's files are read anew at each call. Raises BadInput.
    """
    if path := find(name):
        return _load_from(path)
    book = importlib.import_module(f"{plays.__name__}.{choose(name, _built_in_names(), 'playbook')}")
    pages = [f"{book.__name__}.{page.name}" for page in pkgutil.iter_modules(getattr(book, "__path__", []))]
    return _plays_in([book, *map(importlib.import_module, pages)])


def find(name: str) -> Path | None:
    """Returns the path of a user's playbook, or None if `name` can only mean a built-in one."""
    path = Path(name).expanduser()
    is_folder = bool(name) and path.is_dir() and name.lower() not in _built_in_names()
    return path if is_folder or name.lower().endswith(".py") or "/" in name else None


def files(name: str) -> list[Path]:
    """Returns a playbook's own files, and those that its latest `load` imported from beside them, even if it failed.

    These are the files to watch for changes. A built-in playbook has none.
    """
    path = find(name)
    return sorted({*(page.resolve() for page in _pages(path)), *user_package.imported_by(path)}) if path else []


def _built_in_names() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(plays.__path__)]


def _pages(path: Path) -> list[Path]:
    """Returns the files whose plays make up a playbook. In a folder, tests and hidden or private files do not count."""
    if not path.is_dir():
        return [path]
    pages = sorted(page for page in path.glob("*.py") if not _NO_PAGE.fullmatch(page.stem))
    return [*path.glob("__init__.py"), *pages]


def _load_from(path: Path) -> list[Play]:
    if not path.exists():
        raise BadInput(f"there is no playbook file or folder {path}")
    with blaming(path, "playbook"):
        found = _plays_in(user_package.run(path, _pages(path)))
    if not found:
        raise BadInput(f"playbook {path} has no function marked with @play(...)")
    return found


def _plays_in(modules: Iterable[ModuleType]) -> list[Play]:
    """Returns each play of the modules once, in order, but those with a `when` first."""
    found = dict.fromkeys(value for module in modules for value in vars(module).values() if isinstance(value, Play))
    return sorted(found, key=lambda each: each.when is None)
