"""The parameters that are searched, and how a point of the search becomes a team."""

from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from soccer_core.parameter_files import configured
from soccer_core.settings import BadInput, Setting, choose, describe
from soccer_match.entrant import TEAM_NODES, Entrant
from soccer_ros.graph import CONTROL

DIGITS = 4  # significant ones, in a value that is tried; a file with more would only be harder to read

SETTINGS = {each.name: each.settings_class for each in CONTROL if each.name in TEAM_NODES}


class Dimension(NamedTuple):
    """One parameter that is searched between `low` and `high`. The optimiser sees it divided by `scale`."""

    node: str
    name: str
    start: float
    low: float
    high: float
    scale: float
    is_whole: bool

    def value(self, coordinate: float) -> float:
        """Returns the parameter's value at one coordinate of the optimiser."""
        value = min(self.high, max(self.low, float(f"{coordinate * self.scale:.{DIGITS}g}")))
        return round(value) if self.is_whole else value


def dimensions(words: Iterable[str], start: Entrant) -> list[Dimension]:
    """Returns the dimensions that words such as `shot.*` and `pass.min_chance=0.3:0.9` choose. Raises BadInput.

    A pattern matches tuning weights only; a full name may be that of any number with a range. `planner/risk.*` keeps
    to one node.
    """
    defaults = {(node, each.name): each for node, kind in SETTINGS.items() for each in describe(kind())}
    given, found = start.parameters or {}, {}
    for word in words:
        pattern, has_span, span = word.partition("=")
        for node, name in _matches(pattern.strip().lower(), defaults):
            setting = defaults[node, name]
            value = setting.parse(given.get(node, {}).get(name, setting.default))
            found[node, name] = _dimension(node, setting, value, _span(setting, span) if has_span else None)
    return list(found.values())


def entrant_at(start: Entrant, space: Sequence[Dimension], values: Sequence[float], label: str = "") -> Entrant:
    """Returns `start` with the searched parameters set to `values`. Raises BadInput if they are wrong together."""
    parameters = {node: dict((start.parameters or {}).get(node, {})) for node in TEAM_NODES}
    for dimension, value in zip(space, values, strict=True):
        parameters[dimension.node][dimension.name] = value
    for node in {each.node for each in space}:
        configured(SETTINGS[node], parameters[node])
    return start._replace(parameters=parameters, label=label)


def _matches(pattern: str, settings: dict[tuple[str, str], Setting]) -> list[tuple[str, str]]:
    typed_node, _, pattern = pattern.rpartition("/")
    nodes = [choose(typed_node, TEAM_NODES, "node")] if typed_node else TEAM_NODES
    known = {key: each for key, each in settings.items() if key[0] in nodes}
    if set(pattern) & set("*?["):
        if found := [key for key, each in known.items() if each.weight and fnmatchcase(each.name, pattern)]:
            return found
        groups = sorted({name.partition(".")[0] + ".*" for (_, name), each in known.items() if each.weight})
        raise BadInput(f"no tuning weight matches {pattern!r}; the groups are {', '.join(groups)}")
    if any(name.startswith(f"{pattern}.") for _, name in known):
        raise BadInput(f"{pattern} is a group; write '{pattern}.*' for all of it")
    name = choose(pattern, [name for _, name in known], "parameter")
    return [key for key in known if key[1] == name]


def _span(setting: Setting, text: str) -> tuple[float, float]:
    ends = text.split(":")
    if len(ends) != 2:
        raise BadInput(f"cannot read the range {text!r} of {setting.name}; write {setting.name}=LOW:HIGH")
    low, high = map(setting.parse, ends)
    if not low < high:
        raise BadInput(f"the range of {setting.name} must rise, not go from {low} to {high}")
    return low, high


def _dimension(node: str, setting: Setting, start: float, span: tuple[float, float] | None) -> Dimension:
    if type(setting.default) not in (int, float) or not setting.within:
        raise BadInput(f"{setting.name} is not a number with a range, so it cannot be searched")
    low, high = span or setting.within
    # A declared range may reach a hundred times the default. Steps in proportion to it would try only nonsense.
    usual = 0.0 if span else 2 * max(abs(setting.default), abs(start))
    scale = min(high - low, usual) or high - low
    return Dimension(node, setting.name, min(high, max(low, start)), low, high, scale, isinstance(setting.default, int))
