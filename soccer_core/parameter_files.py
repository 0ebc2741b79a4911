"""ROS parameter files, checked name by name against the settings that they are meant for."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import yaml

from soccer_core.league import Color
from soccer_core.settings import BadInput, Setting, assign, choose, describe
from soccer_core.text import read_text

S = TypeVar("S")
Owners = list[tuple[str, Setting]]  # each node that has a parameter, with its setting

MAX_SIZE = 256 << 10  # bytes, of the file and of what its aliases stand for
MAX_DEPTH = 8
MAX_VALUES = 10_000  # a few lines of aliases can stand for billions

ROS_OWN = ("use_sim_time", "start_type_description_service", "qos_overrides.")  # every node has these

_MARKER = "ros__parameters"
_WILDCARDS = ("*", "**")
_NO_SPACE = re.compile(r"(?:.*?[{,] *)?([A-Za-z_][\w.]*)(?: ?:=| ?=|:(?=[^\s/]))([^,}]+)")  # speed:2, speed = 2
_LAST_COMMA = re.compile(r"[\w.]+: +(\[.*\]|[^\s,\[{]+) *,")
_CONTROL_CHARACTER = re.compile("[\x7f-\x84\x86-\x9f]")  # what some old code pages turn into; YAML would stop at it
_LONG_LINE = 200  # characters: no name is longer, and no slip is looked for further in


class Entry(NamedTuple):
    """One value of a file. It stays as written, so that the setting decides whether `no` or `010` is text."""

    line: int
    keys: tuple[str, ...]  # that lead to it, from the outermost
    written: str | list[str]

    @property
    def section(self) -> list[str]:
        """The parts of the node's full name, such as ["blue", "tracker"]."""
        above = self.keys[: self.keys.index(_MARKER)] if _MARKER in self.keys else self.keys
        return [part for key in above for part in key.split("/") if part] or [""]

    @property
    def namespace(self) -> str:
        """The section's namespace, or "" if it is for every namespace."""
        return "/".join(part for part in self.section[:-1] if part not in _WILDCARDS)


def configured(settings_class: type[S], values: Mapping[str, object]) -> S:
    """Returns settings that hold `values`, which go by dotted name. Raises BadInput."""
    known = {each.name: each for each in describe(settings_class())}
    named = {choose(name, known, "parameter"): value for name, value in values.items()}
    # Plain settings go through the constructor, since one of them may choose a preset for the groups.
    settings = settings_class(**{name: known[name].parse(value) for name, value in named.items() if "." not in name})
    for name, value in named.items():
        assign(settings, name, value)
    return settings


def read_parameters(
    paths: Iterable[str | Path], nodes: Mapping[str, type], namespaces: Collection[str] = (Color.BLUE.value,)
) -> dict[str, dict[str, Any]]:
    """Returns the values for each of `nodes`, which maps a node's name to its settings class. Raises BadInput.

    A section is `/**` for whoever has the setting, or a node's name; `camera` covers `camera_3`. The last value given
    wins. `namespaces` are the reader's own: see `_meant_for` for what becomes of a section in any other.
    """
    known = {node: {each.name: each for each in describe(kind())} for node, kind in nodes.items()}
    owners = cache(lambda section, name: _owners(section, name, known))
    values: dict[str, dict[str, Any]] = {node: {} for node in nodes}
    for path in paths:
        text = _CONTROL_CHARACTER.sub("\N{REPLACEMENT CHARACTER}", read_text(path, MAX_SIZE))
        if not text.strip():
            raise BadInput(f"{path}: the file is empty")
        try:
            entries = list(_entries(text.expandtabs(4)))
            ours, seen = _meant_for(entries, namespaces), set()
            for entry in entries:
                for node, name, value in _checked(entry, entry.keys in seen, owners):
                    if entry.keys in ours:
                        values[node][name] = value
                seen.add(entry.keys)
        except BadInput as error:
            raise BadInput(f"{path}, {_typing_slip(text, str(error)) or error}") from None
    return values


def _meant_for(entries: list[Entry], namespaces: Collection[str]) -> set[tuple[str, ...]]:
    """Returns the keys of those entries of a file that apply to a reader with these `namespaces`.

    A section in another namespace applies too, so that what was dumped as blue also loads as yellow. It does not if
    the file has a section for the same node in our namespace, or if it is the other colour's and the file names ours.
    """
    own, colors = {each.strip("/").lower() for each in namespaces} - {""}, {each.value for each in Color}
    served = {entry.section[-1] for entry in entries if entry.namespace in own}
    foreign = colors if own & {entry.namespace for entry in entries} & colors else set()
    return {
        entry.keys
        for entry in entries
        if entry.namespace in ("", *own) or not (entry.section[-1] in served or entry.namespace in foreign)
    }


def _checked(entry: Entry, is_repeated: bool, owners: Callable[[str, str], Owners]) -> list[tuple[str, str, Any]]:
    """Returns each node that takes the entry, with the parameter's name and value. Raises BadInput."""
    line, keys, written = entry
    try:
        if "<<" in keys:
            raise BadInput("ROS does not read the merge key <<; put shared values in a section /** above this one")
        if not written and _MARKER not in keys[:-1]:
            return []  # a section whose lines are all commented out
        if _MARKER not in keys[1:-1]:
            raise BadInput(f"{keys[-1]} must stand under a node's name or /**, and then under {_MARKER}")
        name = ".".join(keys[keys.index(_MARKER) + 1 :])
        if not (settings := owners(entry.section[-1], name)):
            if written and not name.startswith(ROS_OWN):
                raise BadInput(f"{name} is a group; give its members values, each on an indented line under it")
            return []
        if is_repeated:
            raise BadInput(f"{keys[-1]} is given twice")
        if "\N{REPLACEMENT CHARACTER}" in "".join(written):
            raise BadInput(f"{keys[-1]} has letters in an unknown encoding; save the file as UTF-8")
        return [(node, setting.name, _parsed(setting, written)) for node, setting in settings]
    except BadInput as error:
        raise BadInput(f"line {line}: {error}") from None


def _parsed(setting: Setting, written: str | list[str]) -> Any:
    if isinstance(setting.default, str):  # hosts, layers and robot ids are text with commas between
        return setting.parse(written if isinstance(written, str) else ",".join(written))
    if written == "":
        raise BadInput(f"{setting.name} has no value; give it one, or delete the line")
    return setting.parse(written)


def _owners(section: str, name: str, known: Mapping[str, Mapping[str, Setting]]) -> Owners:
    """Returns the nodes that a section gives this parameter to, or none if `name` is a group or ROS's own."""
    if name.startswith(ROS_OWN):
        return []
    nodes = list(known)
    if section not in _WILDCARDS:
        families = {node: node.rstrip("0123456789").rstrip("_") for node in known}
        section = choose(section, [*families.values(), *known], "node")
        nodes = [node for node in known if section in (node, families[node])]
    names = {each: None for node in nodes for each in known[node]}
    if name not in names and any(each.startswith(f"{name}.") for each in names):
        return []
    name = choose(name, names, "parameter")
    return [(node, known[node][name]) for node in nodes if name in known[node]]


def _typing_slip(text: str, complaint: str) -> str | None:
    """Returns a better complaint if the fault lies at a common slip, which YAML's own message does not name."""
    if at := re.match(r"line (\d+)", complaint):
        lines = enumerate(text.split("\n")[: int(at[1])], 1)
        filled = [(number, code) for number, line in lines if (code := line.partition(" #")[0].strip()[:_LONG_LINE])]
        # YAML may notice only on the next line that holds anything.
        for number, code in [each for each in filled if each[1][0] != "#"][-2:]:
            if slip := _NO_SPACE.match(code):
                return f"line {number}: write `{slip[1]}: {slip[2].strip()}`, with a colon and a space after the name"
            if number == int(at[1]) and _LAST_COMMA.fullmatch(code):
                return f"line {number}: remove the comma at the end of the line"
        if "not YAML" in complaint and (tab := re.search(r"^ *\t", text, re.MULTILINE)):
            return f"{complaint}; line {text.count(chr(10), 0, tab.end()) + 1} is indented by a tab, so use spaces"
    return None


def _entries(text: str) -> Iterator[Entry]:
    """Yields every value of the file in order, with aliases expanded. Raises BadInput."""
    stack: list[tuple[tuple[str, ...], yaml.Node]] = [((), document) for document in reversed(_documents(text))]
    count = size = 0
    while stack:
        keys, node = stack.pop()
        line = node.start_mark.line + 1
        count += 1 + (len(node.value) if isinstance(node, yaml.SequenceNode) else 0)
        if count + len(stack) > MAX_VALUES or size > MAX_SIZE:
            limit = f"{MAX_VALUES} entries or {MAX_SIZE >> 10} KiB"
            raise BadInput(f"line {line}: more than the limit of {limit}, counting what each alias (*name) stands for")
        if isinstance(node, yaml.MappingNode) and len(keys) < MAX_DEPTH and _has_names(node):
            stack += [((*keys, key.value.strip().lower()), value) for key, value in reversed(node.value)]
        elif isinstance(node, yaml.ScalarNode) and (keys or not node.value):
            size += len(node.value)
            yield Entry(line, keys, node.value)
        elif keys and isinstance(node, yaml.SequenceNode) and _are_plain(node.value):
            size += sum(len(item.value) for item in node.value)
            yield Entry(line, keys, [item.value for item in node.value])
        else:
            raise BadInput(f"line {line}: expected `name: value`")


def _documents(text: str) -> list[yaml.Node]:
    try:
        return list(yaml.compose_all(text, yaml.SafeLoader))
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise BadInput(f"line {line}: not YAML: {error.problem}") from None
    except (yaml.YAMLError, RecursionError, ValueError, OverflowError):
        raise BadInput("line 1: not a YAML file") from None


def _has_names(mapping: yaml.MappingNode) -> bool:
    return all(isinstance(key, yaml.ScalarNode) and len(key.value) <= _LONG_LINE for key, _ in mapping.value)


def _are_plain(nodes: Iterable[yaml.Node]) -> bool:
    return all(isinstance(node, yaml.ScalarNode) for node in nodes)
