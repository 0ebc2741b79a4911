"""The files that a user can save from the page, each as its name and its text."""

import dataclasses
from collections.abc import Mapping

import yaml

from monitor_node.state import MonitorState
from soccer_core.scene_setup import pytest_name, pytest_source, scene_setup
from soccer_core.settings import Setting
from soccer_ros.arguments import TeamArguments
from soccer_ros.graph import read_files

_HEAD = "# Saved from the browser view. Use it with `soccer play params:=FILE` or `soccer match --params FILE`.\n"


def parameter_file(settings: Mapping[str, list[Setting]]) -> tuple[str, str]:
    """Returns the present values as a parameter file, which `params:=` must accept as it is.

    So it leaves out the nodes that are not ours, and whatever is a launch argument, such as the colour.
    """
    ours = read_files([])
    arguments = {field.name for field in dataclasses.fields(TeamArguments)}
    document = {
        f"/**/{node}": {"ros__parameters": values}
        for node, own in settings.items()
        if node in ours and (values := {each.name: each.default for each in own if each.name not in arguments})
    }
    return "parameters.yaml", _HEAD + yaml.safe_dump(document, allow_unicode=True)


def scene_file(state: MonitorState, playbook: str) -> tuple[str, str]:
    """Returns a pytest file that starts from the moment that is shown. Raises BadInput."""
    file = state.timeline.file if state.timeline else "live"
    at = state.playback.position if state.playback and state.playback.position is not None else state.world.time
    return f"{pytest_name(file, at)}.py", pytest_source(scene_setup(state.world, state.game), file, at, playbook)
