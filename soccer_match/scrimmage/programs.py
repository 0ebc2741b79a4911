"""The programs of a scrimmage: their command lines, and their processes."""

import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

from referee_node.settings import RefereeSettings
from soccer_core.league import Color
from soccer_core.settings import BadInput
from soccer_match.scrimmage.isolation import end_with_parent
from soccer_ros import graph
from soccer_ros.processes import Process, environment, node_process


def typed_program(name: str, typed: str, color: Color | None = None) -> Process:
    """Returns the program for a typed command, split as a shell would but run by none. Raises BadInput.

    In a team's command, `{color}` stands for blue or yellow, and `{COLOR}` for the same in capitals.
    """
    if color:
        typed = typed.replace("{color}", color.value).replace("{COLOR}", color.name)
    try:
        words = [os.path.expanduser(word) for word in shlex.split(typed)]  # noqa: PTH111 (Path would drop a "./")
    except ValueError as error:
        raise BadInput(f"cannot read the {name}'s command: {str(error).lower()}") from None
    if {"&&", "||", "|", ";", "&", ">"}.intersection(words):
        raise BadInput(f"the {name}'s command needs a shell; write it as sh -c '...'")
    if not (words and shutil.which(words[0])):
        raise BadInput(f"the {name}'s command must begin with a program that can be run, not {typed!r}")
    return Process(name, words, {})


def our_team(arguments: Mapping[str, str]) -> Process:
    """Returns `soccer play` with these launch arguments, on the scrimmage's field. Raises BadInput."""
    arguments = {"one_process": "true", **arguments, "field": "external", "interface": "lo"}
    graph.team(arguments)  # refuses a bad argument or file before anything starts
    words = [f"{name}:={value}" for name, value in arguments.items()]
    return Process("team", [sys.executable, "-m", "soccer_cli", "play", *words], environment(beyond_this_machine=False))


def sparring_partner(arguments: Mapping[str, str]) -> Process:
    """Returns a second copy of our team, in the other colour. Raises BadInput."""
    return _built_in(arguments, "opponent")


def built_in_field(arguments: Mapping[str, str], duration: float, referees: bool) -> Process:
    """Returns the built-in field, with its own auto-referee if it `referees`. Raises BadInput."""
    field = _built_in(arguments, "simulator")
    assert field.program
    team_port = RefereeSettings().team_port
    parameters = {**field.program.parameters, "duration": duration, "autoref": referees, "team_port": team_port}
    return node_process("simulator_node.node", field.program._replace(parameters=parameters), field.environment)


def _built_in(arguments: Mapping[str, str], name: str) -> Process:
    """Returns one of the processes that `soccer play` would start beside the team."""
    processes = {each.name: each for each in graph.team({**arguments, "field": "builtin"})}
    if name not in processes:
        raise BadInput(f"these launch arguments leave out the {name}, which a scrimmage needs")
    return processes[name]


class Programs:
    """Starts programs, each with its output in a file of `folder`, and notices when one ends."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._running: dict[str, subprocess.Popen[bytes]] = {}

    def start(self, program: Process) -> None:
        """Starts a program in a session of its own, where Ctrl-C does not reach it. Raises BadInput."""
        try:
            with self.output(program.name).open("wb") as output:
                self._running[program.name] = subprocess.Popen(
                    program.command,
                    env={**os.environ, **program.environment},
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=subprocess.STDOUT,
                    start_new_session=True,
                    preexec_fn=end_with_parent,  # noqa: PLW1509 (it takes no lock)
                )
        except OSError as error:
            raise BadInput(f"cannot start the {program.name}: {error.strerror}") from None

    def output(self, name: str) -> Path:
        """Returns the file that holds what a program has printed."""
        return self._folder / f"{name}.txt"

    def is_running(self, name: str) -> bool:
        """Whether the program has been started, and `failure` has not yet found it done."""
        return name in self._running

    def failure(self) -> str:
        """Returns a line about a program that has ended, or "" if none has. Only the set-up may end, with status 0."""
        for name, process in list(self._running.items()):
            if (status := process.poll()) == 0 and name == "setup":
                del self._running[name]
            elif status is not None:
                return f"the {name} ended with status {status}; see {self.output(name)}"
        return ""
