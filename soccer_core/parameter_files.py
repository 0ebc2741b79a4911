"""ROS parameter files, checked name by name against the settings that they are meant for."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar

import yaml

from soccer_core.settings import BadInput, Setting, assign, choose, describe
from soccer_core.text import read_text

S = TypeVar("S")

MAX_SIZE = 256 << 10  # bytes
MAX_DEPTH = 8
MAX_VALUES = 10_000  # a few lines of aliases can stand for billions

ROS_OWN = ("use_sim_time", "start_type_description_service", "qos_overrides.")  # every node has these


def configured(settings_class: type[S], values: Mapping[str, object]) -> S:
    """Settings with `values`, by dotted name. Raises BadInput."""
    known = {each.name: each for each in describe(settings_class())}
    named = {choose(name, known, "parameter"): value for name, value in values.items()}
    # Plain settings go through the constructor, since one of them may choose a preset for the groups.
    settings = settings_class(**{name: known[name].parse(value) for name, value in named.items() if "." not in name})
    for name, value in named.items():
        assign(settings, name, value)
    return settings


def read_parameters(paths: Iterable[str | Path], nodes: Mapping[str, type]) -> dict[str, dict[str, Any]]:
    """The values for each of `nodes`, which maps a node's name to its settings class. Raises BadInput.

    A section is `/**` for whoever has the setting, or a node's name, in any namespace; `camera` covers `camera_3`.
    The last value given wins.
    """
    known = {node: {each.name: each for each in describe(kind())} for node, kind in nodes.items()}
    values: dict[str, dict[str, Any]] = {node: {} for node in nodes}
    for path in paths:
        seen = set()
        for line, keys, written in _entries(path):
            try:
                if keys in seen:
                    raise BadInput(f"{keys[-1]} is given twice")
                seen.add(keys)
                if "\N{REPLACEMENT CHARACTER}" in written:
                    raise BadInput(f"{keys[-1]} has letters in an unknown encoding; save the file as UTF-8")
                for node, setting in _owners(keys, known):
                    values[node][setting.name] = setting.parse(written)
            except BadInput as error:
                raise BadInput(f"{path}, line {line}: {error}") from None
    return values


def _owners(keys: tuple[str, ...], known: Mapping[str, Mapping[str, Setting]]) -> list[tuple[str, Setting]]:
    if "ros__parameters" not in keys[1:-1]:
        raise BadInput(f"{keys[-1]} must stand under a node's name or /**, and then under ros__parameters")
    split = keys.index("ros__parameters", 1)
    section, name = keys[split - 1].rpartition("/")[2], ".".join(keys[split + 1 :])
    if name.startswith(ROS_OWN):
        return []
    nodes = list(known)
    if section not in ("*", "**"):
        families = {node: node.rstrip("0123456789").rstrip("_") for node in known}
        section = choose(section, [*families.values(), *known], "node")
        nodes = [node for node in known if section in (node, families[node])]
    name = choose(name, [each for node in nodes for each in known[node]], "parameter")
    return [(node, known[node][name]) for node in nodes if name in known[node]]


def _entries(path: str | Path) -> Iterator[tuple[int, tuple[str, ...], str | list[str]]]:
    """Line, keys and value. Values stay as written, so that the setting decides whether `no` or `010` is text."""
    text = read_text(path, MAX_SIZE).expandtabs(4)
    if not text.strip():
        raise BadInput(f"{path}: the file is empty")
    try:
        documents = list(yaml.compose_all(text, yaml.SafeLoader))
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise BadInput(f"{path}, line {line}: not YAML: {error.problem}") from None
    except (yaml.YAMLError, RecursionError, ValueError, OverflowError):
        raise BadInput(f"{path}: not a YAML file") from None
    stack: list[tuple[tuple[str, ...], yaml.Node]] = [((), document) for document in reversed(documents)]
    for _ in range(MAX_VALUES):
        if not stack:
            return
        keys, node = stack.pop()
        line = node.start_mark.line + 1
        if isinstance(node, yaml.MappingNode) and len(keys) < MAX_DEPTH and _are_plain(key for key, _ in node.value):
            stack += [((*keys, key.value.strip().lower()), value) for key, value in reversed(node.value)]
        elif isinstance(node, yaml.ScalarNode) and not node.value and keys[-1:] in ((), ("ros__parameters",)):
            continue  # all commented out
        elif keys and isinstance(node, yaml.ScalarNode):
            yield line, keys, node.value
        elif keys and isinstance(node, yaml.SequenceNode) and _are_plain(node.value):
            yield line, keys, [item.value for item in node.value]
        else:
            raise BadInput(f"{path}, line {line}: expected `name: value`")
    raise BadInput(f"{path}: more than the limit of {MAX_VALUES} entries")


def _are_plain(nodes: Iterable[yaml.Node]) -> bool:
    return all(isinstance(node, yaml.ScalarNode) for node in nodes)
