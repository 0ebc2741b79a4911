"""`soccer export`: one moment of a recording, as a pytest file."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from soccer_core.files import write_new
from soccer_core.scene_setup import pytest_name, pytest_source, scene_setup
from soccer_core.settings import BadInput
from soccer_match.moments import moment
from strategy_node import playbook


def add_arguments(parser: ArgumentParser) -> None:
    """Declares the command's arguments."""
    add = parser.add_argument
    add("log", metavar="FILE", help="a bag or a league log")
    add("--at", required=True, metavar="TIME", help="seconds from its start, or minutes and seconds as in 1:23.5")
    add("--color", default="blue", metavar="blue|yellow", help="the team whose moment it is (default blue)")
    add("--playbook", default="default", metavar="PLAYBOOK", help="the name or file of the playbook under test")
    add("--output", metavar="FILE", help="the new test file; by default it is named after the moment")


def run(arguments: Namespace) -> None:
    """Writes the test, and says how to run it."""
    at = _seconds(arguments.at)
    playbook.load(arguments.playbook)
    setup = scene_setup(*moment(arguments.log, at, arguments.color))
    path = Path(arguments.output or f"{pytest_name(arguments.log, at)}.py").expanduser()
    write_new(path, pytest_source(setup, Path(arguments.log).name, at, arguments.playbook).encode())
    print(f"wrote {path}; run it with pytest")


def _seconds(typed: str) -> float:
    minutes, _, seconds = typed.strip().rpartition(":")
    try:
        return 60 * int(minutes or 0) + float(seconds)
    except ValueError:
        raise BadInput(
            f"--at must be seconds, as in 83.5, or minutes and seconds, as in 1:23.5; not {typed!r}"
        ) from None
