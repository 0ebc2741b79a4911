"""The colour table (UPennalizers 4.1): a Gaussian mixture over YCbCr for each colour, stored as a look-up table."""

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
LEVELS = 256  # of each channel
Y_BITS, CR_BITS, CB_BITS = 5, 6, 5  # in the table's index, from the lowest bit up
BACKGROUND_DENSITY = 0.3 / LEVELS**3  # a uniform density added to OTHER, which so wins far from every trained colour
MAX_MEAN, MAX_COVARIANCE, MIN_VARIANCE = 1e3, 1e6, 0.01  # a file with values beyond these is damaged
DECIMALS = 3  # saved in a file


class Label(IntEnum):
    """Names the colour classes into which an image is segmented."""

    OTHER = 0
    ORANGE = 1
    GREEN = 2
    WHITE = 3
    PINK = 4  # the robots' markers, which are easily taken for the ball


# The BGR colour in which a mask paints each label.
MASK_COLORS = np.array([(0, 0, 0), (0, 128, 255), (0, 255, 0), (255, 255, 255), (255, 0, 255)], np.uint8)


def to_ycc(image: Array) -> Array:
    """Returns a BGR image as YCbCr, in OpenCV's order: Y (luma), Cr (red chroma), Cb (blue chroma)."""
    return cv2.cvtColor(image, cv2.COLOR_BGR2YCrCb)


class ColorTable:
    """Labels each pixel with the colour whose mixture has the greatest density there.

    The answers are precomputed for a 16-bit index, which OpenCV's conversion to BGR565 packs very quickly.
    """

    def __init__(self, mixtures: Mapping[Label, list[Gaussian]]) -> None:
        self.mixtures = mixtures
        cb, cr, y = np.meshgrid(_cell_centres(CB_BITS), _cell_centres(CR_BITS), _cell_centres(Y_BITS), indexing="ij")
        cells = np.column_stack([y.ravel(), cr.ravel(), cb.ravel()])
        densities = np.array([sum(each.density(cells) for each in mixtures[label]) for label in Label])
        densities[Label.OTHER] += BACKGROUND_DENSITY
        self._labels = densities.argmax(axis=0).astype(np.uint8)

    def segment(self, ycc: Array) -> Array:
        """Returns the label of each pixel."""
        return self._labels.take(cv2.cvtColor(ycc, cv2.COLOR_BGR2BGR565).view("<u2")[..., 0])

    def to_json(self) -> str:
        """Returns the table as the text of a file that `read_table` reads."""
        colors = {
            label.name.lower(): [
                {
                    "weight": weight,
                    "mean": mean.round(DECIMALS).tolist(),
                    "covariance": covariance.round(DECIMALS).tolist(),
                }
                for weight, mean, covariance in mixture
            ]
            for label, mixture in self.mixtures.items()
        }
        return json.dumps({"format": FORMAT, "version": VERSION, "colors": colors}, indent=1) + "\n"


def _cell_centres(bits: int) -> Array:
    """Returns the middle level of each cell, for a channel that is quantised to this many bits."""
    size = LEVELS >> bits
    return np.arange(0, LEVELS, size) + (size - 1) / 2


def read_table(path: str | Path) -> ColorTable:
    """Returns the colour table in a file that `soccer colors` wrote. Raises BadInput."""
    text = read_text(path, MAX_SIZE)
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise BadInput(f"{path}, line {error.lineno}: not a colour table, since it is not JSON: {error.msg}") from None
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
    """Returns one colour's Gaussians from their JSON. Raises ValueError if they are out of range."""
    if not 0 < len(entries) <= MAX_GAUSSIANS:
        raise ValueError
    mixture = []
    for entry in entries:
        weight, mean = float(entry["weight"]), np.array(entry["mean"], float).reshape(3)
        covariance = np.array(entry["covariance"], float).reshape(3, 3)
        in_range = 0 < weight <= 1 and (abs(mean) < MAX_MEAN).all() and (abs(covariance) < MAX_COVARIANCE).all()
        if not (in_range and np.linalg.eigvalsh(covariance)[0] > MIN_VARIANCE):
            raise ValueError
        mixture.append(Gaussian(weight, mean, covariance))
    return mixture
