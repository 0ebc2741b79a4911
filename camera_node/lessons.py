"""A folder of pictures and their masks: what it teaches, and how well a table has learnt it."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np

from camera_node.colors import ColorTable, Label, to_ycc
from camera_node.layers import segmented
from camera_node.projection import Array
from camera_node.sources import PICTURE_SUFFIXES, read_picture
from camera_node.training import UNPAINTED, labels_of
from soccer_core.settings import BadInput

MASK = ".mask.png"
PREVIEW_SIZE = (320, 240)
MOST_PREVIEWS = 12


class Lesson(NamedTuple):
    picture: Path
    mask: Path | None


def lessons_in(folder: Path) -> list[Lesson]:
    """The mask of NAME.jpg is NAME.mask.png. Raises BadInput."""
    try:
        files = sorted(each for each in folder.iterdir() if not each.name.startswith("."))
    except OSError as error:
        raise BadInput(f"{folder}: {error.strerror}") from None
    masks = {each.name[: -len(MASK)]: each for each in files if each.name.lower().endswith(MASK)}
    pictures = [each for each in files if each.suffix.lower() in PICTURE_SUFFIXES and each not in masks.values()]
    if alone := sorted(masks.keys() - {each.stem for each in pictures}):
        raise BadInput(f"{masks[alone[0]]}: there is no picture named {alone[0]}")
    if not pictures:
        raise BadInput(f"{folder}: no pictures")
    return [Lesson(each, masks.get(each.stem)) for each in pictures]


def examples(lessons: Iterable[Lesson]) -> Iterator[tuple[Array, Array]]:
    """Each picture that has a mask, with its labels. Raises BadInput."""
    for picture_path, mask_path in lessons:
        if mask_path:
            picture, mask = read_picture(picture_path), read_picture(mask_path, cv2.IMREAD_UNCHANGED)
            if mask.shape[:2] != picture.shape[:2]:
                raise BadInput("{}: must be {} × {}, as its picture is".format(mask_path, *picture.shape[1::-1]))
            mask = mask if mask.dtype == np.uint8 else cv2.convertScaleAbs(mask, alpha=1 / 257)
            labels = labels_of(cv2.cvtColor(mask, cv2.COLOR_GRAY2BGR) if mask.ndim == 2 else mask)
            if (labels == UNPAINTED).all():
                raise BadInput(f"{mask_path}: nothing is painted in orange, green, white, magenta or black")
            yield picture, labels


def marks(table: ColorTable, lessons: Iterable[Lesson]) -> Array:
    """For each colour: how many pixels are painted so, and how many of them the table gets right."""
    counts = np.zeros((len(Label), 2), int)
    for picture, painted in examples(lessons):
        labels = table.segment(to_ycc(picture))
        counts += [((painted == label).sum(), (labels[painted == label] == label).sum()) for label in Label]
    return counts


def preview(table: ColorTable, lessons: list[Lesson]) -> bytes:
    """A PNG of some of the pictures, each beside its segmentation."""
    rows = []
    for lesson in lessons[:: (len(lessons) - 1) // MOST_PREVIEWS + 1]:
        picture = read_picture(lesson.picture)
        pair = picture, segmented(table.segment(to_ycc(picture)))
        rows.append(np.hstack([cv2.resize(each, PREVIEW_SIZE, interpolation=cv2.INTER_AREA) for each in pair]))
    return cv2.imencode(".png", np.vstack(rows))[1].tobytes()
