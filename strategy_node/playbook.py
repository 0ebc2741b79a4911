"""A playbook is a file of plays. The default playbook fills the phases that another leaves out."""

import importlib
import pkgutil
import runpy
import traceback
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

from soccer_core.game import Phase
from soccer_core.settings import BadInput, choose
from strategy_node import plays
from strategy_node.analysis.view import View
from strategy_node.roles import Role

LineUp = Callable[[View], Iterable[Role]]


class Play(NamedTuple):
    name: str
    phases: tuple[Phase, ...]
    when: Callable[[View], bool] | None
    line_up: LineUp

    def __call__(self, view: View) -> list[Role]:
        return list(self.line_up(view))


def play(*phases: Phase, when: Callable[[View], bool] | None = None) -> Callable[[LineUp], Play]:
    """Makes a play of a function that lists roles by priority. One whose `when` holds goes before one with none."""
    if not phases or not all(isinstance(phase, Phase) for phase in phases):
        raise TypeError("@play needs the phases that the play is for, as in @play(Phase.RUNNING)")
    return lambda line_up: Play(line_up.__name__, phases, when, line_up)


def load(name: str) -> list[Play]:
    """A built-in playbook by name, or a user's by the path of its file. Raises BadInput."""
    if name.lower().endswith(".py") or "/" in name:
        return _from_file(Path(name).expanduser())
    names = [module.name for module in pkgutil.iter_modules(plays.__path__)]
    book = importlib.import_module(f"{plays.__name__}.{choose(name, names, 'playbook')}")
    pages = [f"{book.__name__}.{page.name}" for page in pkgutil.iter_modules(getattr(book, "__path__", []))]
    return _plays_among(
        value for module in (book, *map(importlib.import_module, pages)) for value in vars(module).values()
    )


def _from_file(path: Path) -> list[Play]:
    if not path.is_file():
        raise BadInput(f"there is no playbook file {path}")
    try:
        found = _plays_among(runpy.run_path(str(path)).values())
    except Exception as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
        where = f", line {lines[-1]}" if lines else ""
        raise BadInput(f"playbook {path}{where}: {type(error).__name__}: {error}") from error
    if not found:
        raise BadInput(f"playbook {path} has no function marked with @play(...)")
    return found


def _plays_among(values: Iterable[Any]) -> list[Play]:
    return sorted(
        dict.fromkeys(value for value in values if isinstance(value, Play)), key=lambda each: each.when is None
    )
