"""`soccer doctor`: listens for a few seconds, and says what is there and what to change."""

from argparse import ArgumentParser, Namespace
from concurrent.futures import ThreadPoolExecutor

from soccer_cli.doctor.findings import Examination
from soccer_cli.doctor.node import hear_robots
from soccer_cli.doctor.survey import survey
from soccer_core.addresses import VISION_PORT
from soccer_core.parameter_files import configured
from soccer_core.settings import BadInput
from soccer_ros import graph
from soccer_ros.arguments import REAL_NAMESPACE, TeamArguments, checked, split

SECONDS = 4.0  # geometry comes every three


def add_arguments(parser: ArgumentParser) -> None:
    """Adds the command's arguments."""
    parser.add_argument("words", nargs="*", metavar="NAME:=VALUE", help="the arguments that you give `soccer play`")
    parser.add_argument("--seconds", type=float, default=SECONDS, help=f"how long to listen (default {SECONDS:g})")


def run(arguments: Namespace) -> int:
    """Prints the findings, and returns the exit status, which is 1 if there is something to change."""
    if not 0 < arguments.seconds <= 600:
        raise BadInput(f"--seconds must lie between 0 and 600, not {arguments.seconds:g}")
    typed = checked(TeamArguments, split(arguments.words))
    typed = graph.saved_arguments(graph.read_team_files(typed), typed) | typed
    real = typed.get("field") == "real"
    wanted = configured(TeamArguments, ({"vision_port": VISION_PORT} if real else {}) | typed)
    namespaces = [wanted.namespace] if wanted.namespace else [REAL_NAMESPACE, *(() if real else (wanted.color,))]
    print(f"Listening for {arguments.seconds:g} s…", flush=True)
    with ThreadPoolExecutor(1) as pool:
        network = pool.submit(survey, wanted, arguments.seconds)
        robots = hear_robots(namespaces, arguments.seconds, beyond_machine=real)
    examination = Examination(wanted, network.result(), robots, port_chosen=bool({"field", "vision_port"} & set(typed)))
    print(*examination.facts, sep="\n")
    print("\nTo change:" if examination.advice else "\nNothing to change.")
    for line in examination.advice:
        print(f"- {line}")
    return 1 if examination.advice else 0
