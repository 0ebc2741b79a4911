"""The `soccer` command.

Each subcommand is a module with `add_arguments(parser)` and `run(arguments)`, which may return an exit status.
Only the chosen one is imported, so that `soccer robot` starts on a Pi without Numba.
"""

import argparse
import importlib
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from soccer_core.settings import BadInput, choose

COMMANDS = {
    "play": "Run the team as a graph of ROS nodes, on the built-in field or another",
    "robot": "Run one robot's bridge, on its Pi",
    "match": "Play seeded matches in lock-step, faster than real time",
    "tune": "Search for better parameters by self-play",
    "scrimmage": "Play another team's program, on the league's simulator and game controller",
    "analyse": "Report each side's possession, shots, passes, duels, set pieces and goals in a league log",
    "replay": "Run a league log through the tracker",
    "export": "Write a moment of a bag or a league log as a test",
    "calibrate": "Fit the models to a log or a table",
    "colors": "Train the colour table of the robots' own cameras",
    "compile": "Compile the kernels now, so that the next start is quick",
    "doctor": "Say what is wrong with a set-up",
}


class Parser(argparse.ArgumentParser):
    """Answers a mistake with one line, and a mistyped option with the nearest right one."""

    def error(self, message: str) -> NoReturn:
        raise BadInput(f"{message}; see `{self.prog} --help`")

    def parse(self, words: Sequence[str]) -> argparse.Namespace:
        arguments, unknown = self.parse_known_args(words)
        if unknown:
            if unknown[0].startswith("-"):
                choose(unknown[0].partition("=")[0], self._option_string_actions, "option")
            self.error(f"unexpected {unknown[0]!r}")
        return arguments


def dispatch(words: Sequence[str]) -> int:
    """Runs one command line, and returns its exit status."""
    try:
        if not words or words[0] in ("-h", "--help"):
            print("usage: soccer COMMAND [--help]\n")
            print(*(f"  {name:<11}{summary}" for name, summary in COMMANDS.items()), sep="\n")
            return 0
        name = choose(words[0], COMMANDS, "command")
        module = importlib.import_module(f"soccer_cli.{name}")
        parser = Parser(prog=f"soccer {name}", description=COMMANDS[name], allow_abbrev=False)
        module.add_arguments(parser)
        return module.run(parser.parse(words[1:])) or 0
    except BadInput as error:
        print(f"soccer: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # as with `| head`; Python would complain again when it flushes at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        return 130


def main() -> NoReturn:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are tiny, and idle BLAS threads spin
    sys.exit(dispatch(sys.argv[1:]))
