"""`soccer robot id:=3` starts the same processes as robot.launch.py."""

import argparse

from soccer_cli.supervisor import supervise
from soccer_ros import graph
from soccer_ros.arguments import RobotArguments, explain, split


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs="*", metavar="NAME:=VALUE")
    parser.formatter_class, parser.epilog = argparse.RawDescriptionHelpFormatter, explain(RobotArguments)


def run(arguments: argparse.Namespace) -> int:
    return supervise(graph.robot(split(arguments.words)))
