"""`soccer match`: seeded matches in lock-step."""

import json
import math
import sys
from argparse import ArgumentParser, Namespace
from contextlib import closing
from pathlib import Path

from simulator_node.settings import PRESETS, SimulatorSettings
from soccer_core.files import check_folder, tagged
from soccer_core.league import Color
from soccer_core.parameter_files import configured
from soccer_core.settings import BadInput
from soccer_match import plot, report
from soccer_match.comparison import Verdict
from soccer_match.entrant import enter, field_values
from soccer_match.game import DURATION, Fixture, play
from soccer_match.progress import GameProgress
from soccer_match.workers import Workers, add_worker_arguments

MOST_GAMES = 100_000
SEQUENTIAL_GAMES = 400  # at most, unless --games says otherwise
MARGIN_A_MINUTE = 0.1  # goals by which teams may differ in each minute of play, and still count as equal


def add_arguments(parser: ArgumentParser) -> None:
    """Declares the command's options."""
    add = parser.add_argument
    files: dict = {"action": "append", "default": [], "metavar": "FILE"}
    add("--blue", metavar="PLAYBOOK", help="a name, a file or a folder; it is blue in the first game")
    add("--yellow", metavar="PLAYBOOK", help="its opponent")
    add("--params", **files, help="a parameter file, for the field and both teams")
    add("--blue-params", **files, help="a parameter file for the first team alone; implies --paired")
    add("--yellow-params", **files, help="likewise, for its opponent")
    add("--seed", metavar="N", help="of the first game; each further game or pair takes the next (default 0)")
    add("--games", type=int, metavar="N", help="colours and ends alternate (default 1)")
    add("--paired", action="store_true", help="play each seed twice, with the colours swapped")
    add("--until-clear", action="store_true", help=f"play pairs until it is clear, up to {SEQUENTIAL_GAMES} games")
    add("--margin", type=float, metavar="GOALS", help="for --until-clear: teams nearer than this count as equal")
    add("--duration", metavar="SECONDS", help=f"playing time of both halves together (default {DURATION:g})")
    add("--division", metavar="A|B", help="default B")
    add("--preset", metavar="|".join(PRESETS), help="how hard the field is (default realistic)")
    add("--shootout", action="store_const", const=True, help="settle a draw by a shoot-out")
    add("--record", metavar="FILE", help="write a bag (.mcap) or a league log; several games add their seeds")
    add("--plot", metavar="FILE", help="draw the field and the tracks; named likewise")
    add("--json", action="store_true", help="print the figures, and every event, as JSON")
    add_worker_arguments(parser)


def run(arguments: Namespace) -> None:
    """Plays the games and prints their figures. After Ctrl-C it prints those of the finished ones. Raises BadInput."""
    paired = bool(arguments.paired or arguments.until_clear or arguments.blue_params or arguments.yellow_params)
    workers, fixtures = Workers(arguments.jobs, arguments.scheduler), _fixtures(arguments, paired)
    margin = _margin(arguments, fixtures[0].settings.duration)
    games: list[report.Game] = []
    try:
        with workers, GameProgress("playing", len(fixtures)) as progress:
            fixtures = [each._replace(status_file=progress.status_file(index)) for index, each in enumerate(fixtures)]
            with closing(workers.run(play, fixtures)) as results:
                for _, game in results:
                    games.append(game)
                    progress.count_game()
                    if len(fixtures) > 1:
                        print(report.score_line(game), file=sys.stderr if arguments.json else sys.stdout, flush=True)
                    if margin is not None and report.compare(games, paired, True).verdict(margin) != Verdict.UNDECIDED:
                        break
    finally:
        if games:
            result = report.combine(games, paired, margin)
            print(json.dumps(result) if arguments.json else report.table(result))


def _margin(arguments: Namespace, duration: float) -> float | None:
    """Returns the sequential test's margin in goals a game, or None if the number of games is fixed."""
    if arguments.margin is not None and not (arguments.until_clear and 0 <= arguments.margin < math.inf):
        raise BadInput("--margin must be 0 or more, and needs --until-clear")
    if arguments.until_clear and arguments.margin is None:
        return round(MARGIN_A_MINUTE * duration / 60, 3)
    return arguments.margin


def _fixtures(arguments: Namespace, paired: bool) -> list[Fixture]:
    """Returns the games to play. It checks everything that was typed, before any of them begins."""
    count = (SEQUENTIAL_GAMES if arguments.until_clear else 1) if arguments.games is None else arguments.games
    if not 1 <= count <= MOST_GAMES:
        raise BadInput(f"--games must lie between 1 and {MOST_GAMES}, not {count}")
    if arguments.record and arguments.plot and _output_path(arguments.record, "") == _output_path(arguments.plot, ""):
        raise BadInput("--record and --plot name the same file")
    home = enter(arguments.blue, arguments.params, arguments.blue_params, Color.BLUE)
    away = enter(arguments.yellow, arguments.params, arguments.yellow_params, Color.YELLOW)
    if home.name == away.name and home.parameters != away.parameters:
        home, away = home._replace(label=f"{home.name}/blue"), away._replace(label=f"{away.name}/yellow")
    own = SimulatorSettings.__dataclass_fields__
    typed = {name: value for name, value in vars(arguments).items() if name in own and value is not None}
    values = {"duration": DURATION} | field_values(arguments.params) | typed
    first_seed = configured(SimulatorSettings, values).seed
    fixtures = []
    for game in range(count):
        settings = configured(SimulatorSettings, values | {"seed": first_seed + (game // 2 if paired else game)})
        color, ends_swapped = Color.YELLOW if game % 2 else Color.BLUE, game % 4 >= 2
        tag = (f"-{settings.seed}" + f"-{color.value}" * paired) if count > 1 else ""
        record = _new_file(_output_path(arguments.record, tag)) if arguments.record is not None else None
        plot_path = plot.check_path(_output_path(arguments.plot, tag)) if arguments.plot is not None else None
        fixtures.append(Fixture(settings, home, away, color, ends_swapped, record, plot_path))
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
