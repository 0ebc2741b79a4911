"""The colour table (UPennalizers 4.1): a Gaussian mixture over YCbCr for each colour, baked into a look-up table."""

import json
from collections.abc import Mapping
from enum import IntEnum
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from camera_node.mixture import Gaussian
from camera_node.projection import Array
from soccer_core.settings import BadInput
from soccer_core.text import read_text

FORMAT, VERSION = "soccer colour table", 1
MAX_SIZE = 256 << 10  # bytes
MAX_GAUSSIANS = 32  # for each colour
STRANGE = 0.3 / 256**3  # the density of colours that nobody has taught


class Label(IntEnum):
    OTHER = 0
    ORANGE = 1
    GREEN = 2
    WHITE = 3
    PINK = 4  # the robots' markers, which are easily taken for the ball


PAINTS = np.array([(0, 0, 0), (0, 128, 255), (0, 255, 0), (255, 255, 255), (255, 0, 255)], np.uint8)  # BGR, by label


def to_ycc(picture: Array) -> Array:
    """OpenCV's order is Y, Cr, Cb."""
    return cv2.cvtColor(picture, cv2.COLOR_BGR2YCrCb)


class ColorTable:
    """Its index packs a pixel into 16 bits: 5 of Y, 6 of Cr and 5 of Cb. OpenCV packs RGB565 so, and very quickly."""

    def __init__(self, mixtures: Mapping[Label, list[Gaussian]]) -> None:
        self.mixtures = mixtures
        index = np.arange(1 << 16)
        cells = np.stack([(index & 31) * 8 + 3.5, (index >> 5 & 63) * 4 + 1.5, (index >> 11) * 8 + 3.5], axis=1)
        densities = np.array([sum(each.density(cells) for each in mixtures[label]) for label in Label])
        densities[Label.OTHER] += STRANGE
        self._labels = densities.argmax(axis=0).astype(np.uint8)

    def segment(self, ycc: Array) -> Array:
        """The label of each pixel."""
        return self._labels.take(cv2.cvtColor(ycc, cv2.COLOR_BGR2BGR565).view("<u2")[..., 0])

    def to_json(self) -> str:
        colors = {
            label.name.lower(): [
                {"weight": weight, "mean": mean.round(3).tolist(), "covariance": covariance.round(3).tolist()}
                for weight, mean, covariance in mixture
            ]
            for label, mixture in self.mixtures.items()
        }
        return json.dumps({"format": FORMAT, "version": VERSION, "colors": colors}, indent=1) + "\n"


def read_table(path: str | Path) -> ColorTable:
    """Raises BadInput."""
    text = read_text(path, MAX_SIZE)
    try:
        document = json.loads(text)
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise BadInput(f"{path}: not a colour table; `soccer colors` makes one")
    if document.get("version") != VERSION:
        raise BadInput(f"{path}: this release reads only version {VERSION} of the colour table")
    mixtures = {}
    for label in Label:
        try:
            mixtures[label] = _mixture(document["colors"][label.name.lower()])
        except (LookupError, TypeError, ValueError, OverflowError):
            raise BadInput(f"{path}: the colour {label.name.lower()} is missing or damaged") from None
    return ColorTable(mixtures)


def _mixture(entries: Any) -> list[Gaussian]:
    if not 0 < len(entries) <= MAX_GAUSSIANS:
        raise ValueError
    mixture = []
    for entry in entries:
        weight, mean = float(entry["weight"]), np.array(entry["mean"], float).reshape(3)
        covariance = np.array(entry["covariance"], float).reshape(3, 3)
        in_range = 0 < weight <= 1 and (abs(mean) < 1e3).all() and (abs(covariance) < 1e6).all()
        if not (in_range and np.linalg.eigvalsh(covariance)[0] > 0.01):
            raise ValueError
        mixture.append(Gaussian(weight, mean, covariance))
    return mixture
