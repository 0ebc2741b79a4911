"""`soccer robot id:=3` starts the same processes as robot.launch.py."""

import argparse
from pathlib import Path

from robot_bridge_node.selftest import check_kicker, check_wheels
from robot_bridge_node.settings import RobotSettings
from soccer_cli.selftest import check_steps, self_test
from soccer_cli.supervisor import supervise
from soccer_core.files import check_folder
from soccer_core.parameter_files import configured
from soccer_core.settings import BadInput
from soccer_ros import graph
from soccer_ros.arguments import RobotArguments, checked, explain, split

DEFAULT_POWER = 0.1
DEFAULT_STEP, SMALLEST_STEP = 20.0, 5.0  # rad/s; the encoders are too coarse for a smaller one
PLOT_ENDINGS = (".png", ".svg", ".pdf")
WHEELS_WARNING = "The wheels will turn: put the robot on a stand."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declares the command's arguments."""
    parser.add_argument("words", nargs="*", metavar="NAME:=VALUE")
    parser.add_argument(
        "--self-test",
        choices=("wheels", "step", "flat", "chip"),
        type=str.lower,
        help="Turn each motor, record each wheel's step response, or kick once; and then end",
    )
    parser.add_argument("--power", type=float, help=f"Of the self-test's kick, from 0 to 1; {DEFAULT_POWER} by default")
    parser.add_argument("--speed", type=float, help=f"Of the self-test's step, in rad/s; {DEFAULT_STEP:g} by default")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="Of the step responses; step-ID.png by default")
    parser.formatter_class, parser.epilog = argparse.RawDescriptionHelpFormatter, explain(RobotArguments)


def run(arguments: argparse.Namespace) -> int:
    """Runs the robot's nodes until they are stopped, or else one self-test. Returns the exit status."""
    typed, power = split(arguments.words), arguments.power
    if power is not None and not (arguments.self_test in ("flat", "chip") and 0.001 <= power <= 1):
        raise BadInput("--power must lie between 0.001 and 1, and needs --self-test flat or --self-test chip")
    if arguments.self_test != "step" and (arguments.speed is not None or arguments.plot):
        raise BadInput("--speed and --plot need --self-test step")
    processes = graph.robot(typed)
    if not arguments.self_test:
        return supervise(processes)
    given = checked(RobotArguments, typed)
    filed = graph.read_robot_files(configured(RobotArguments, given))[graph.ON_ROBOT[0].numbered(given["id"]).name]
    own = {name: given[name] for name in ("id", "port") if name in given}
    return _run_self_test(arguments, configured(RobotSettings, filed | own))


def _run_self_test(arguments: argparse.Namespace, settings: RobotSettings) -> int:
    if settings.link or settings.port.lower().startswith("udp:"):
        raise BadInput("the self-test speaks only the serial protocol on a serial port, with no `link` of your own")
    if arguments.self_test == "wheels":
        return self_test(WHEELS_WARNING, lambda hold: check_wheels(hold, settings), settings)
    if arguments.self_test != "step":
        chip, power = arguments.self_test == "chip", arguments.power or DEFAULT_POWER
        return self_test("The kicker will fire.", lambda hold: check_kicker(hold, chip, power), settings)

    wheels, plot = settings.wheels, arguments.plot or Path(f"step-{settings.id}.png")
    speed = min(DEFAULT_STEP, wheels.top_speed) if arguments.speed is None else arguments.speed
    if not SMALLEST_STEP <= speed <= wheels.top_speed:
        raise BadInput(f"--speed must lie between {SMALLEST_STEP:g} and wheels.top_speed, {wheels.top_speed:g} rad/s")
    if plot.suffix.lower() not in PLOT_ENDINGS:
        raise BadInput(f"--plot must end in one of {', '.join(PLOT_ENDINGS)}")
    check_folder(plot)
    return self_test(WHEELS_WARNING, lambda hold: check_steps(hold, len(wheels.angles), speed, plot), settings)
