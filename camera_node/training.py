"""Colour tables from painted masks, and the default one from what the colours' names mean."""

from collections.abc import Iterable
from functools import cache

import cv2
import numpy as np

from camera_node import mixture
from camera_node.colors import PAINTS, ColorTable, Label, to_ycc
from camera_node.projection import Array

UNPAINTED = 255
SAMPLES = 3000  # of each colour
FEWEST = 30  # with fewer painted pixels, a colour keeps its default
GAUSSIANS = {Label.OTHER: 10, Label.ORANGE: 3, Label.GREEN: 5, Label.WHITE: 2, Label.PINK: 2}

# Spans of hue in degrees, saturation and value. They are wide on purpose, and come from no one carpet or camera.
NAMED = {
    Label.ORANGE: [((5, 35), (0.55, 1.0), (0.4, 1.0))],
    Label.GREEN: [((65, 170), (0.25, 1.0), (0.15, 0.8))],
    Label.WHITE: [((0, 360), (0.0, 0.18), (0.6, 1.0))],
    Label.PINK: [((305, 345), (0.4, 1.0), (0.4, 1.0))],
    Label.OTHER: [
        ((0, 360), (0.0, 0.5), (0.0, 0.15)),  # black
        ((0, 360), (0.0, 0.15), (0.1, 0.5)),  # grey
        ((5, 40), (0.2, 0.45), (0.2, 0.9)),  # skin and wood
        ((45, 60), (0.5, 1.0), (0.5, 1.0)),  # yellow
        ((195, 280), (0.3, 1.0), (0.2, 1.0)),  # blue
    ],
}


@cache
def default_table() -> ColorTable:
    return train([])


def train(examples: Iterable[tuple[Array, Array]]) -> ColorTable:
    """From pictures, each with its labels."""
    random = np.random.default_rng(0)
    painted = {label: [np.empty((0, 3))] for label in Label}
    for picture, labels in examples:
        ycc = to_ycc(picture)
        for label in Label:
            painted[label].append(_some(ycc[labels == label], random))
    mixtures = {}
    for label in Label:
        pixels = _some(np.concatenate(painted[label]), random)
        if len(pixels) < FEWEST:
            pixels = _named(label, random)
        elif label is Label.OTHER:  # no set of pictures shows all that a hall may hold
            pixels = np.concatenate([pixels, _named(label, random)[::3]])
        mixtures[label] = mixture.fit(pixels, GAUSSIANS[label])
    return ColorTable(mixtures)


def labels_of(mask: Array) -> Array:
    """A mask is painted in roughly the `PAINTS`. Any other colour teaches nothing, nor does a transparent pixel."""
    labels = np.full(mask.shape[:2], UNPAINTED, np.uint8)
    for label, paint in zip(Label, PAINTS.astype(np.int16), strict=True):
        labels[abs(mask[..., :3] - paint).max(axis=2) <= 48] = label
    labels[(mask[..., 3:] < 128).any(axis=2)] = UNPAINTED
    return labels


def _some(pixels: Array, random: np.random.Generator) -> Array:
    return pixels[random.choice(len(pixels), min(len(pixels), SAMPLES), replace=False)]


def _named(label: Label, random: np.random.Generator) -> Array:
    spans = np.array(NAMED[label])[np.arange(SAMPLES) % len(NAMED[label])]
    hsv = random.uniform(spans[..., 0], spans[..., 1]).astype(np.float32)
    return to_ycc((255 * cv2.cvtColor(hsv[None], cv2.COLOR_HSV2BGR)).astype(np.uint8))[0].astype(float)
