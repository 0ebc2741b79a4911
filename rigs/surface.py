"""Describes what users' programs may rely on: Python names, flags, launch arguments, parameters, topics and messages.

At each release, store the description beside that release's other samples:

    python -m rigs.surface > test/samples/RELEASE/surface.json

test/platform/test_released.py then holds every later version to it.
"""

import argparse
import dataclasses
import importlib
import inspect
import json
import pkgutil
from collections.abc import Iterator
from enum import Enum
from typing import Any

import soccer.msg
import soccer.srv
import soccer_core
from soccer_cli.main import COMMANDS
from soccer_core.settings import describe
from soccer_ros import graph, topics
from soccer_ros.arguments import RobotArguments, TeamArguments

# What the manual names, by module. A class that ends in ".*" promises all its public members. The values of
# soccer_core are promised too, and are found by `_core_values`.
DOCUMENTED = {
    "soccer_cli.main": "dispatch",
    "soccer_cli.scene": "Scene.* rolling kicked chipped",
    "soccer_cli.team": "Team.*",
    "soccer_cli.checks": """Kind.* goal no_goal no_goal_against no_foul happens touches_ball has_ball ball_near
        robot_near never""",
    "soccer_core.drawing": "Canvas.* WHITE RED ORANGE CYAN VIOLET",
    "soccer_core.flight": "Flight.at Flight.end",
    "soccer_core.geometry": "ZERO",
    "soccer_core.motion": "arrival_time arrival_times",
    "soccer_ros.health": "Health.*",
    "soccer_ros.parameters": "declare",
    "soccer_ros.spinning": "run every Watch.*",
    "soccer_ros.wiring": "publisher subscribe latest canvas Tap.*",
    "planner_node.navigator": "ROUTERS",
    "planner_node.planner": "Planner.*",
    "planner_node.routes.router": "Router.route",
    "referee_node.referee": "Referee.*",
    "simulator_node.simulator": "Simulator.*",
    "tracker_node.tracker": "Tracker.*",
    "strategy_node.strategy": "Strategy.*",
    "strategy_node.playbook": "play",
    "strategy_node.memory": "Memory.keep Memory.latch Memory.first Memory.best",
    "strategy_node.analysis.action": "Aim.*",
    "strategy_node.analysis.view": "View.arrival",
    "strategy_node.roles": """Role.place Role.act Keeper Striker Receiver Forward Supporter Wall Mark Block Stand
        StandBy Placer PenaltyTaker""",
    "strategy_node.skills.defend": "marking_place blocking_place wall_place",
    "strategy_node.skills.dribble": "dribble shield dodge",
    "strategy_node.skills.dynamic_kick": "run_with_ball",
    "strategy_node.skills.get_ball": "get_ball",
    "strategy_node.skills.keep_goal": "keep_goal",
    "strategy_node.skills.kick": "kick_to circle_and_pass",
    "strategy_node.skills.place_ball": "place_ball",
    "strategy_node.skills.receive": "receive one_touch",
    "strategy_node.skills.search": "search",
    "strategy_node.skills.steal": "steal",
}


def signature(thing: Any) -> str | None:
    """Returns the arguments of a function or class, as in "view robot heading= *seed=", or None for anything else.

    A name that ends in = has a default, and one that begins with * can be given only by keyword.
    """
    thing = getattr(thing, "py_func", thing)  # a kernel's own source
    if not inspect.isfunction(thing) and not (inspect.isclass(thing) and not issubclass(thing, Enum)):
        return None
    return " ".join(
        "*" * (each.kind is each.KEYWORD_ONLY) + each.name + "=" * (each.default is not each.empty)
        for each in inspect.signature(thing).parameters.values()
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    )


def facts() -> Iterator[str]:
    """Yields one line for each flag, launch argument, topic and field of a message."""
    for command in COMMANDS:
        parser = argparse.ArgumentParser()
        importlib.import_module(f"soccer_cli.{command}").add_arguments(parser)
        yield from (f"soccer {command} {flag}" for flag in parser._option_string_actions)
    for launch_file, arguments in (("team", TeamArguments), ("robot", RobotArguments)):
        for each in describe(arguments()):
            yield from (f"{launch_file} argument {each.name}:={choice}" for choice in ("", *each.choices))
    named = [each for each in vars(topics).values() if isinstance(each, topics.Topic)]
    for topic in named + [make(3) for make in topics.PER_ROBOT]:
        yield f"topic {topic.name} {getattr(topic.kind, '__name__', topic.kind)}"
    messages: list[Any] = [each for each in vars(soccer.msg).values() if inspect.isclass(each)]
    for message in (*messages, soccer.srv.GiveCall.Request, soccer.srv.GiveCall.Response):
        for index, (name, kind) in enumerate(message.get_fields_and_field_types().items()):
            yield f"message {message.__name__} field {index} {kind} {name}"


def parameters() -> dict[str, dict[str, list[Any]]]:
    """Returns values that each node's parameters take: the default, every choice, and the ends of the range."""
    members = (*graph.CONTROL, *graph.AROUND, *(each.numbered(3) for each in graph.ON_ROBOT))
    return {
        member.name: {
            each.name: [each.default, *each.choices, *(each.within or ())] for each in describe(member.settings_class())
        }
        for member in members
    }


def _names() -> Iterator[str]:
    """Yields each promised Python name, as "module:name" or "module:Class.member"."""
    listed = [f"{module}:{name}" for module, names in DOCUMENTED.items() for name in names.split()]
    for name in (*listed, *_core_values()):
        yield (bare := name.removesuffix(".*"))
        if name != bare:
            yield from (f"{bare}.{each}" for each in vars(pkgutil.resolve_name(bare)) if not each.startswith("_"))


def _core_values() -> Iterator[str]:
    """Yields the named tuples, enumerations and frozen dataclasses of soccer_core."""
    for module in (f"soccer_core.{each.name}" for each in pkgutil.iter_modules(soccer_core.__path__)):
        for name, kind in inspect.getmembers(importlib.import_module(module), inspect.isclass):
            frozen = dataclasses.is_dataclass(kind) and vars(kind)["__dataclass_params__"].frozen
            if kind.__module__ == module and not name.startswith("_") and (frozen or issubclass(kind, tuple | Enum)):
                yield f"{module}:{name}.*"


if __name__ == "__main__":
    python = {name: signature(pkgutil.resolve_name(name)) for name in _names()}
    print(json.dumps({"python": python, "facts": list(facts()), "parameters": parameters()}, indent=0))
