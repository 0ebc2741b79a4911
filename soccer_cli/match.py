"""`soccer match`: seeded matches in lock-step."""

import json
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from simulator_node.settings import PRESETS, SimulatorSettings
from soccer_core.files import check_folder, tagged
from soccer_core.league import Color
from soccer_core.parameter_files import configured
from soccer_core.settings import BadInput
from soccer_match import plot, report
from soccer_match.game import DURATION, Fixture, play
from soccer_ros.graph import read_files
from strategy_node import playbook

MOST_GAMES = 100_000


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--blue", default="default", metavar="PLAYBOOK", help="a name or a file; it is blue in the first game")
    add("--yellow", default="default", metavar="PLAYBOOK", help="its opponent")
    add("--seed", metavar="N", help="of the first game; each further game takes the next (default 0)")
    add("--games", type=int, default=1, metavar="N", help="colours and ends alternate")
    add("--jobs", type=int, default=1, metavar="N", help="games played at once; -1 is one for each core")
    add("--duration", metavar="SECONDS", help=f"playing time of both halves together (default {DURATION:g})")
    add("--division", metavar="A|B", help="default B")
    add("--preset", metavar="|".join(PRESETS), help="how hard the field is (default realistic)")
    add("--shootout", action="store_const", const=True, help="settle a draw by a shoot-out")
    add("--params", action="append", default=[], metavar="FILE", help="a parameter file, for the field and both teams")
    add("--record", metavar="FILE", help="write a league log; with several games, the seed is added to the name")
    add("--plot", metavar="FILE", help="draw the field and the tracks; named likewise")
    add("--json", action="store_true", help="print the figures, and every event, as JSON")


def run(arguments: Namespace) -> None:
    from joblib import Parallel, delayed

    fixtures = _fixtures(arguments)
    jobs = min(arguments.jobs, len(fixtures))
    games = []
    for game in Parallel(jobs, return_as="generator")(delayed(play)(fixture) for fixture in fixtures):
        games.append(game)
        if len(fixtures) > 1:
            print(report.score_line(game), file=sys.stderr if arguments.json else sys.stdout, flush=True)
    result = report.combine(games)
    print(json.dumps(result) if arguments.json else report.table(result))


def _fixtures(arguments: Namespace) -> list[Fixture]:
    """Checks everything that was typed, before any game is played."""
    if not 1 <= arguments.games <= MOST_GAMES:
        raise BadInput(f"--games must lie between 1 and {MOST_GAMES}, not {arguments.games}")
    if arguments.jobs < 1 and arguments.jobs != -1:
        raise BadInput(f"--jobs must be 1 or more, or -1 for every core, not {arguments.jobs}")
    if arguments.record and arguments.plot and _output_path(arguments.record, "") == _output_path(arguments.plot, ""):
        raise BadInput("--record and --plot name the same file")
    for name in (arguments.blue, arguments.yellow):
        playbook.load(name)
    parameters = read_files(arguments.params)
    own = SimulatorSettings.__dataclass_fields__
    typed = {name: value for name, value in vars(arguments).items() if name in own and value is not None}
    filed = {name: value for name, value in parameters["simulator"].items() if name.partition(".")[0] in own}
    values = {"duration": DURATION} | filed | typed
    first_seed = configured(SimulatorSettings, values).seed
    fixtures = []
    for game in range(arguments.games):
        settings = configured(SimulatorSettings, values | {"seed": first_seed + game})
        tag = f"-{settings.seed}" if arguments.games > 1 else ""
        record = _new_file(_output_path(arguments.record, tag)) if arguments.record is not None else None
        picture = plot.check_path(_output_path(arguments.plot, tag)) if arguments.plot is not None else None
        color, ends_swapped = Color.YELLOW if game % 2 else Color.BLUE, game % 4 >= 2
        fixtures.append(
            Fixture(settings, arguments.blue, arguments.yellow, color, ends_swapped, parameters, record, picture)
        )
    return fixtures


def _output_path(typed: str, tag: str) -> Path:
    path = Path(typed).expanduser().absolute()  # a worker may run in another folder
    if path.is_dir():
        raise BadInput(f"{typed!r} is a folder; name a file")
    return tagged(path, tag)


def _new_file(path: Path) -> Path:
    if path.exists():
        raise BadInput(f"{path} exists already, and a log is never overwritten; choose another name")
    check_folder(path)
    return path
