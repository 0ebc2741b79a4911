"""`soccer colors`: trains the colour table of the robots' own cameras, and previews it."""

import argparse
from pathlib import Path

from soccer_core.files import write_new
from soccer_core.onboard import need_opencv
from soccer_core.settings import BadInput


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declares the command's arguments."""
    parser.add_argument("folder", type=Path, help="A folder of images; the mask of NAME.jpg is NAME.mask.png")
    parser.add_argument("--save", type=Path, metavar="FILE", help="Write the table to this new file")
    parser.add_argument("--preview", type=Path, metavar="PNG", help="Draw images and their colours in this new file")
    parser.epilog = (
        "Paint a mask #ff8000 for the ball, #00ff00 for carpet, #ffffff for lines and goals, #ff00ff for pink markers "
        "and #000000 for anything else. Leave the rest transparent or grey. With no masks, the default table is shown."
    )


def run(arguments: argparse.Namespace) -> None:
    """Trains a table on the folder, prints its accuracy, and writes the files asked for. Raises BadInput."""
    need_opencv()
    from camera_node import colors, dataset, training

    for path in filter(None, (arguments.save, arguments.preview)):
        if path.exists() or arguments.save == arguments.preview:
            raise BadInput(f"{path} would be overwritten; give a new name")
    found = dataset.read_folder(arguments.folder)
    masks = sum(each.mask is not None for each in found)
    if not masks and (arguments.save or not arguments.preview):
        raise BadInput(f"{arguments.folder}: no masks; beside NAME.jpg, paint NAME.mask.png")
    table = training.train(dataset.examples(found))
    print(f"{len(found)} images, {masks} with a mask\n{'colour':<8}{'painted':>10}{'right':>8}")
    for label, (painted, right) in zip(colors.Label, dataset.accuracy(table, found), strict=True):
        verdict = f"{right / painted:8.1%}" if painted >= training.MIN_PIXELS else "  keeps its default"
        print(f"{label.name.lower():<8}{painted:10}{verdict}")
    if arguments.preview:
        _write(arguments.preview, dataset.preview(table, found))
    if arguments.save:
        _write(arguments.save, table.to_json().encode())


def _write(path: Path, data: bytes) -> None:
    write_new(path, data)
    print(f"wrote {path}")
