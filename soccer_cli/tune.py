"""`soccer tune`: searches for better parameters by self-play, and writes a parameter file and a plot."""

import math
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from pathlib import Path
from statistics import fmean

import yaml

from simulator_node.settings import PRESETS, SimulatorSettings
from soccer_core.files import check_folder, keep_old, write_new
from soccer_core.parameter_files import configured
from soccer_core.settings import BadInput, choose
from soccer_match import plot, report
from soccer_match.entrant import Entrant, enter, field_values
from soccer_match.progress import GameProgress
from soccer_match.tuning.journal import Journal
from soccer_match.tuning.plot import draw
from soccer_match.tuning.scenes import SCENES, SETUPS
from soccer_match.tuning.search import Generation, Study, check, search
from soccer_match.tuning.space import dimensions, entrant_at
from soccer_match.workers import Workers, add_worker_arguments, need_extra

START = "start"  # in the pool, the team as it was before the search
MATCH_DURATION = 60.0  # s
LIMITS = {
    "generations": (1, 10_000),
    "population": (4, 1000),
    "games": (2, 10_000),
    "check": (2, 100_000),
    "seed": (0, 2**31 - 1),
}


def add_arguments(parser: ArgumentParser) -> None:
    """Declares the command's options."""
    add = parser.add_argument
    add("parameters", nargs="+", metavar="NAME[=LOW:HIGH]", help="what to search: a name, or a pattern like 'shot.*'")
    add("--playbook", metavar="PLAYBOOK", help="of the team that is tuned")
    add("--start", action="append", default=[], metavar="FILE", help="that team's parameters before the search")
    add("--params", action="append", default=[], metavar="FILE", help="a parameter file, for the field and all teams")
    add(
        "--opponents",
        default=f"{START},classic,rush,bus,press",
        metavar="LIST",
        help="PLAYBOOK[+FILE] each (%(default)s)",
    )
    add("--presets", default="realistic,harsh", metavar="LIST", help="of the field (%(default)s)")
    add("--scenes", default=",".join(SETUPS), metavar="LIST", help="(%(default)s); `match` is a whole game")
    add("--duration", metavar="SECONDS", help=f"of a `match` ({MATCH_DURATION:g})")
    add("--generations", type=int, default=20, metavar="N", help="steps of the search (%(default)s)")
    add("--population", type=int, metavar="N", help="candidates in each (4 + 3 ln of the number of parameters)")
    add("--games", type=int, default=32, metavar="N", help="for each candidate, in pairs (%(default)s)")
    add("--check", type=int, default=1000, metavar="N", help="most games on fresh seeds at the end (%(default)s)")
    add("--step", type=float, default=0.25, metavar="SHARE", help="of each range, to search at first (%(default)s)")
    add("--seed", type=int, default=0, metavar="N", help="of the whole search (%(default)s)")
    add("--output", default="tuned.yaml", metavar="FILE", help="the parameter file; the journal lies beside it")
    add("--plot", metavar="FILE", help="by default, beside the parameter file")
    add_worker_arguments(parser)


def run(arguments: Namespace) -> None:
    """Searches, checks and writes the result. Run again, it goes on where it was stopped. Raises BadInput."""
    need_extra("cmaes", "soccer tune")
    study, workers = _study(arguments), Workers(arguments.jobs, arguments.scheduler)
    output, journal_path, plot_path = _paths(arguments)
    with workers:
        journal = Journal(journal_path, workers, [study.start, *study.opponents])
        try:
            generations = _search(study, journal)
            tuned = entrant_at(study.start, study.space, generations[-1].mean, output.name)
            with GameProgress("checking", 2 * study.check_pairs) as progress:
                history = check(study, tuned, journal, progress.count_game)
        except KeyboardInterrupt:
            print(f"\nsoccer: {journal_path} holds the games so far; the same command goes on", file=sys.stderr)
            raise
    findings = [
        f"goal difference a game, in {2 * len(history)} games on fresh seeds: {history[-1]}",
        report.conclusion("the tuned team", "the start", history[-1].verdict()),
    ]
    keep_old(output)
    write_new(output, _parameter_file(tuned, findings).encode())
    keep_old(plot_path)
    draw(plot_path, study.space, generations, history)
    width = max(len(each.name) for each in study.space)
    for each, value in zip(study.space, generations[-1].mean, strict=True):
        print(f"  {each.name:<{width}}  {each.start:>8.4g} -> {value:g}")
    print(*findings, f"played {journal.played} games, and found {journal.reused} in {journal_path}", sep="\n")
    print(f"wrote {output} and {plot_path}; load the first with params:={output}")


def _search(study: Study, journal: Journal) -> list[Generation]:
    """Runs the search, and prints a line for each generation."""
    print(f"parameters to search: {len(study.space)}; games: {study.search_games}", flush=True)
    generations = []
    with GameProgress("searching", study.search_games) as progress:
        for number, generation in enumerate(search(study, journal, progress.count_game), 1):
            generations.append(generation)
            gains = f"mean {fmean(generation.gains):+.2f}, best {max(generation.gains):+.2f}"
            print(f"generation {number} of {study.generations}: score a game over the start's: {gains}", flush=True)
    return generations


def _study(arguments: Namespace) -> Study:
    """Returns the study that the options describe. It checks all of them, before any game is played."""
    for name, (low, high) in LIMITS.items():
        if (value := getattr(arguments, name)) is not None and not low <= value <= high:
            raise BadInput(f"--{name} must lie between {low} and {high}, not {value}")
    if not 0 < arguments.step <= 1:
        raise BadInput(f"--step must be above 0 and at most 1, not {arguments.step}")
    start = enter(arguments.playbook, arguments.params, arguments.start)
    space = dimensions(arguments.parameters, start)
    field = {"duration": MATCH_DURATION} | field_values(arguments.params)
    if arguments.duration is not None:
        field["duration"] = configured(SimulatorSettings, {"duration": arguments.duration}).duration
    return Study(
        start,
        space,
        [_opponent(word, start, arguments.params) for word in _listed(arguments.opponents, "--opponents")],
        [choose(word, SCENES, "scene") for word in _listed(arguments.scenes, "--scenes")],
        [choose(word, PRESETS, "preset") for word in _listed(arguments.presets, "--presets")],
        field,
        arguments.generations,
        population=arguments.population or 4 + int(3 * math.log(len(space))),  # the usual rule of CMA-ES
        pairs=math.ceil(arguments.games / 2),
        check_pairs=math.ceil(arguments.check / 2),
        step=arguments.step,
        seed=arguments.seed,
    )


def _listed(text: str, option: str) -> list[str]:
    if not (words := [word.strip() for word in text.split(",") if word.strip()]):
        raise BadInput(f"{option} needs at least one name")
    return words


def _opponent(word: str, start: Entrant, shared: list[str]) -> Entrant:
    """Returns the team that `start`, `rush` or `default+tuned.yaml` names."""
    name, *files = word.split("+")
    return start if word.lower() == START else enter(name, shared, files)


def _paths(arguments: Namespace) -> tuple[Path, Path, Path]:
    """Returns where the parameter file, the journal and the plot go."""
    output = Path(arguments.output).expanduser()
    if output.suffix.lower() not in (".yaml", ".yml") or output.is_dir():
        raise BadInput(f"--output must name a file that ends in .yaml, not {arguments.output!r}")
    check_folder(output)
    return output, output.with_suffix(".jsonl"), plot.check_path(arguments.plot or output.with_suffix(".png"))


def _parameter_file(tuned: Entrant, findings: Iterable[str]) -> str:
    """Returns all parameters of the team that was checked, searched or not, as the text of a parameter file."""
    sections = {
        f"/**/{node}": {"ros__parameters": {name: value for name, value in values.items() if name != "playbook"}}
        for node, values in (tuned.parameters or {}).items()
        if values.keys() - {"playbook"}
    }
    comments = "".join(f"# {line}\n" for line in ("Written by `soccer tune`, format 1", *findings))
    return comments + yaml.safe_dump(sections)
