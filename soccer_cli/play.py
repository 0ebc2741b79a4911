"""`soccer play NAME:=VALUE…` starts the same processes as full_team.launch.py."""

import argparse

from soccer_cli.supervisor import supervise
from soccer_ros import graph
from soccer_ros.arguments import TeamArguments, explain, split


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Adds the launch arguments, and lists them under `--help`."""
    parser.add_argument("words", nargs="*", metavar="NAME:=VALUE")
    parser.formatter_class, parser.epilog = argparse.RawDescriptionHelpFormatter, explain(TeamArguments)


def run(arguments: argparse.Namespace) -> int:
    """Runs the graph until it ends, and returns the exit status."""
    return supervise(graph.team(split(arguments.words)))
