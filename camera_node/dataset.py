"""The training data of a colour table: a folder of images and their masks, and a table's accuracy on them."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np

from camera_node.colors import ColorTable, Label, to_ycc
from camera_node.layers import segmented
from camera_node.projection import Array
from camera_node.sources import IMAGE_SUFFIXES, read_image
from camera_node.training import UNPAINTED, labels_of
from soccer_core.settings import BadInput

MASK_SUFFIX = ".mask.png"
PREVIEW_SIZE = (320, 240)
MAX_PREVIEWS = 12
LEVELS_16_PER_8 = 257  # 65535 / 255, from a 16-bit mask to an 8-bit one


class TrainingImage(NamedTuple):
    """Names an image file, and its mask if it has one."""

    image: Path
    mask: Path | None


def read_folder(folder: Path) -> list[TrainingImage]:
    """Returns the images in a folder, where the mask of NAME.jpg is NAME.mask.png. Raises BadInput."""
    try:
        files = sorted(each for each in folder.iterdir() if not each.name.startswith("."))
    except OSError as error:
        raise BadInput(f"{folder}: {error.strerror}") from None
    masks = {each.name[: -len(MASK_SUFFIX)]: each for each in files if each.name.lower().endswith(MASK_SUFFIX)}
    images = [each for each in files if each.suffix.lower() in IMAGE_SUFFIXES and each not in masks.values()]
    if alone := sorted(masks.keys() - {each.stem for each in images}):
        raise BadInput(f"{masks[alone[0]]}: there is no image named {alone[0]}")
    if not images:
        raise BadInput(f"{folder}: no images")
    return [TrainingImage(each, masks.get(each.stem)) for each in images]


def examples(dataset: Iterable[TrainingImage]) -> Iterator[tuple[Array, Array]]:
    """Yields each image that has a mask, with the label of each pixel. Raises BadInput."""
    for image_path, mask_path in dataset:
        if mask_path:
            image, mask = read_image(image_path), read_image(mask_path, cv2.IMREAD_UNCHANGED)
            if mask.shape[:2] != image.shape[:2]:
                raise BadInput("{}: must be {} × {}, as its image is".format(mask_path, *image.shape[1::-1]))
            mask = mask if mask.dtype == np.uint8 else cv2.convertScaleAbs(mask, alpha=1 / LEVELS_16_PER_8)
            labels = labels_of(cv2.cvtColor(mask, cv2.COLOR_GRAY2BGR) if mask.ndim == 2 else mask)
            if (labels == UNPAINTED).all():
                raise BadInput(f"{mask_path}: nothing is painted in orange, green, white, magenta or black")
            yield image, labels


def accuracy(table: ColorTable, dataset: Iterable[TrainingImage]) -> Array:
    """Returns for each colour how many pixels are painted in it, and how many of those the table labels correctly."""
    counts = np.zeros((len(Label), 2), int)
    for image, painted in examples(dataset):
        labels = table.segment(to_ycc(image))
        counts += [((painted == label).sum(), (labels[painted == label] == label).sum()) for label in Label]
    return counts


def preview(table: ColorTable, dataset: list[TrainingImage]) -> bytes:
    """Returns a PNG of some of the images, each beside its segmentation."""
    rows = []
    for entry in dataset[:: (len(dataset) - 1) // MAX_PREVIEWS + 1]:
        image = read_image(entry.image)
        pair = image, segmented(table.segment(to_ycc(image)))
        rows.append(np.hstack([cv2.resize(each, PREVIEW_SIZE, interpolation=cv2.INTER_AREA) for each in pair]))
    return cv2.imencode(".png", np.vstack(rows))[1].tobytes()
