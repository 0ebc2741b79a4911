"""`soccer analyse`: what each side did in a league log."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from soccer_core.field import DIVISIONS
from soccer_core.files import check_folder, keep_old, writing
from soccer_core.settings import BadInput, choose
from soccer_match.analysis import page
from soccer_match.analysis.figures import analyse, summary
from soccer_wire import log


def add_arguments(parser: ArgumentParser) -> None:
    """Declares the command's options."""
    add = parser.add_argument
    add("log", metavar="LOG", help="a league log, plain or gzip, or a bag")
    add("--output", metavar="FILE", help="the HTML page; by default it is named after the log, in this folder")
    add("--json", action="store_true", help="print the figures as JSON, and write a page only with --output")
    add("--division", metavar="A|B", help="the field, for a log that holds no geometry")


def run(arguments: Namespace) -> None:
    """Analyses the log, prints its figures and writes its page. Raises BadInput."""
    log.check(arguments.log)
    field = None if arguments.division is None else DIVISIONS[choose(arguments.division, DIVISIONS, "division")]
    path = None if arguments.json and arguments.output is None else _page_path(arguments)
    analysis = analyse(arguments.log, field)
    if path:
        content = page.render(analysis)
        keep_old(path)
        with writing(path):
            path.write_bytes(content)
    if arguments.json:
        print(json.dumps(analysis.figures))
        return
    for label, blue, yellow in [("", "blue", "yellow"), *summary(analysis.figures)]:
        print(f"{label:<18}{blue:>12}{yellow:>12}")
    print(f"wrote {path}")


def _page_path(arguments: Namespace) -> Path:
    """Returns where the page goes, checked before the long work begins. Raises BadInput."""
    source = Path(arguments.log).expanduser()
    named_after_log = f"{Path(source.name.removesuffix('.gz')).stem}.html"
    path = Path(named_after_log if arguments.output is None else arguments.output).expanduser()
    if path.is_dir():
        raise BadInput(f"{path} is a folder; name a file")
    if path.exists() and path.samefile(source):
        raise BadInput(f"{path} is the log itself; choose another name for the page")
    check_folder(path)
    return path
