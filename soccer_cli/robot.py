"""`soccer robot id:=3` starts the same processes as robot.launch.py."""

import argparse

from robot_bridge_node.settings import RobotSettings
from soccer_cli.selftest import self_test
from soccer_cli.supervisor import supervise
from soccer_core.parameter_files import configured
from soccer_core.settings import BadInput
from soccer_ros import graph
from soccer_ros.arguments import RobotArguments, checked, explain, split


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs="*", metavar="NAME:=VALUE")
    parser.add_argument(
        "--self-test", choices=("wheels", "flat", "chip"), type=str.lower, help="Turn each motor, or kick once, and end"
    )
    parser.add_argument("--power", type=float, help="Of the self-test's kick, from 0 to 1; 0.1 by default")
    parser.formatter_class, parser.epilog = argparse.RawDescriptionHelpFormatter, explain(RobotArguments)


def run(arguments: argparse.Namespace) -> int:
    typed, power = split(arguments.words), arguments.power
    if power is not None and not (arguments.self_test in ("flat", "chip") and 0.001 <= power <= 1):
        raise BadInput("--power must lie between 0.001 and 1, and needs --self-test flat or --self-test chip")
    processes = graph.robot(typed)
    if not arguments.self_test:
        return supervise(processes)
    given = checked(RobotArguments, typed)
    filed = graph.read_robot_files(configured(RobotArguments, given))[graph.ON_ROBOT[0].numbered(given["id"]).name]
    port = {"port": given["port"]} if "port" in given else {}
    return self_test(arguments.self_test, power or 0.1, configured(RobotSettings, filed | port))
