"""`soccer scrimmage`: a real-time game against another team's program."""

import json
import os
import sys
import time
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path
from shlex import quote
from typing import Any

from soccer_core.addresses import PORTS
from soccer_core.files import check_folder, write_new, writing
from soccer_core.league import Color
from soccer_core.parameter_files import configured
from soccer_core.settings import BadInput
from soccer_match.game import DURATION
from soccer_match.scrimmage import programs
from soccer_match.scrimmage.controller import API_PORT
from soccer_match.scrimmage.game import INTERRUPTED, ScrimmagePlan, play
from soccer_match.scrimmage.isolation import run_isolated
from soccer_ros.arguments import TeamArguments, checked, split, written
from soccer_ros.processes import Process
from strategy_node import playbook

START_TIMEOUT = 180.0  # s; our first start compiles the kernels
LIMITS = {"duration": (1, 600), "robots": (1, 11), "opponent_robots": (1, 11), "api_port": PORTS}
LIMITS |= {"start_timeout": (1, 3600), "warm_up": (0, 600)}
SET_BY_US = ("field", "duration", "referee", "log", "interface", "simulator_address", "bridge", "cameras")
VOID, CTRL_C = 1, 130  # exit statuses


def add_arguments(parser: ArgumentParser) -> None:
    """Declares the command's options."""
    add = parser.add_argument
    add("words", nargs="*", metavar="NAME:=VALUE", help="launch arguments for our team, such as color:=yellow")
    add("--simulator", metavar="COMMAND", help="by default the built-in field")
    add("--controller", metavar="COMMAND", help="the game controller; by default the built-in field referees")
    add("--autoref", metavar="COMMAND", help="the auto-referee, which the game controller needs")
    add("--opponent", metavar="COMMAND", help="with {color} or {COLOR} for its colour; by default a copy of our team")
    add("--team", metavar="COMMAND", help="likewise, to play in our place")
    add("--setup", metavar="COMMAND", help="is run to its end once the simulator is up, as to send it robot specs")
    add("--opponent-name", default="Opponent", metavar="NAME", help="its name in the game controller")
    add("--duration", type=float, default=DURATION, metavar="SECONDS", help=f"of play in all (default {DURATION:g})")
    add("--warm-up", type=float, default=0.0, metavar="SECONDS", help="of play before the game, which do not count")
    add("--robots", type=int, metavar="N", help="how many of ours play (default: a full team)")
    add("--opponent-robots", type=int, metavar="N", help="likewise")
    add("--output", metavar="FOLDER", help="a new folder for the log and the programs' output")
    add("--api-port", type=int, default=API_PORT, metavar="PORT", help=f"the game controller's (default {API_PORT})")
    add("--start-timeout", type=float, default=START_TIMEOUT, metavar="SECONDS", help="for each step of the start")
    add("--allow-network", action="store_true", help="play even where no network namespace can be made")
    add("--json", action="store_true", help="print the result as JSON")


def run(arguments: Namespace) -> int:
    """Plays the game and prints its result. Returns 0 if it is valid, and 1 if it is void. Raises BadInput."""
    plan = _plan(arguments)

    def play_and_save() -> dict[str, Any]:
        with writing(plan.folder):
            plan.folder.mkdir(exist_ok=True)
        result = play(plan, _say)
        write_new(plan.folder / "result.json", json.dumps(result).encode())
        return result

    result = run_isolated(play_and_save, arguments.allow_network)
    print(json.dumps(result) if arguments.json else _report(result))
    return CTRL_C if INTERRUPTED in result["void"] else VOID if result["void"] else 0


def _plan(arguments: Namespace) -> ScrimmagePlan:
    """Returns what was asked for. It checks all that was typed, before anything starts."""
    for name, (low, high) in LIMITS.items():
        if (value := getattr(arguments, name)) is not None and not low <= value <= high:
            raise BadInput(f"--{name.replace('_', '-')} must lie between {low} and {high}, not {value:g}")
    given = checked(TeamArguments, split(arguments.words))
    if refused := [name for name in SET_BY_US if name in given]:
        raise BadInput(f"a scrimmage sets {refused[0]}:= by itself; see `soccer scrimmage --help`")
    # Shared memory crosses network namespaces, so our topics need a name that no other graph has.
    given = {"team_name": "soccer", "namespace": f"scrimmage_{os.getpid()}"} | given
    team = configured(TeamArguments, given)
    ours = Color(team.color)
    if team.team_name.strip().casefold() == arguments.opponent_name.strip().casefold():
        raise BadInput("the two teams need different names")
    shared = {name: value for name, value in vars(team).items() if name.endswith(("_port", "_address", "color"))}
    launch = {name: written(value) for name, value in (shared | given).items()}  # so that no file moves a port
    return ScrimmagePlan(
        programs={each.name: each for each in _programs(arguments, team, launch)},
        arguments=team,
        names={ours: team.team_name, ours.other: arguments.opponent_name},
        robots={ours: arguments.robots, ours.other: arguments.opponent_robots},
        duration=arguments.duration,
        folder=_new_folder(arguments.output),
        api_port=arguments.api_port,
        start_timeout=arguments.start_timeout,
        warm_up=arguments.warm_up,
    )


def _programs(arguments: Namespace, team: TeamArguments, launch: dict[str, str]) -> list[Process]:
    """Returns the programs that were typed, and our own in place of those that were not."""
    colors = {"team": Color(team.color), "opponent": Color(team.color).other}
    names = ("simulator", "setup", "controller", "autoref", *colors)
    typed = {name: command for name in names if (command := getattr(arguments, name)) is not None}
    if "simulator" in typed and "controller" not in typed:
        raise BadInput("--simulator needs --controller and --autoref, since only the built-in field referees itself")
    if ("controller" in typed) != ("autoref" in typed):
        raise BadInput(
            "--controller and --autoref need each other: one sees goals and fouls, and the other counts them"
        )
    if arguments.warm_up and "controller" not in typed:
        raise BadInput("--warm-up needs --controller, since the built-in referee cannot begin a second match")
    chosen = [programs.typed_program(name, command, colors.get(name)) for name, command in typed.items()]
    if "simulator" not in typed:
        chosen.append(programs.built_in_field(launch, arguments.duration, referees="controller" not in typed))
    if "team" not in typed:
        playbook.load(team.playbook)
        chosen.append(programs.our_team(launch))
    if "opponent" not in typed:
        chosen.append(programs.sparring_partner(launch))
        playbook.load(team.opponent)
    return chosen


def _new_folder(typed: str | None) -> Path:
    folder = Path(time.strftime("scrimmage-%Y%m%d-%H%M%S") if typed is None else typed).expanduser()
    if folder.exists() and not (folder.is_dir() and not any(folder.iterdir())):
        raise BadInput(f"{folder} exists already, and a game is never overwritten; choose another name")
    check_folder(folder)
    return folder


def _say(line: str) -> None:
    with suppress(OSError):  # a closed terminal must not keep the game from ending in good order
        print(line, file=sys.stderr)


def _report(result: dict[str, Any]) -> str:
    ours, theirs = result["teams"]
    score = f"{ours['name']} ({ours['color']}) {ours['goals']} : {theirs['goals']} {theirs['name']}"
    verdict = "valid" if result["valid"] else f"VOID: {'; '.join(result['void'])}"
    return (
        f"{score}, with {ours['fouls']} : {theirs['fouls']} fouls, in {result['played']:g} s of play\n"
        f"{verdict} (mean load {result['load']:.0%})\n"
        f"next: soccer analyse {quote(result['log'])}"
    )
