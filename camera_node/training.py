"""Trains a colour table from painted masks, or the default one from a range of HSV values for each colour."""

from collections.abc import Iterable
from functools import cache

import cv2
import numpy as np

from camera_node import mixture
from camera_node.colors import MASK_COLORS, ColorTable, Label, to_ycc
from camera_node.projection import Array

UNPAINTED = 255  # the label of a pixel that is not used for training
MASK_TOLERANCE = 48  # levels by which a mask's paint may differ from its colour, in each channel
MIN_ALPHA = 128  # a more transparent pixel of a mask is unpainted
DEFAULT_OTHER_STEP = 3  # one in so many of OTHER's default pixels is added to the painted ones
SAMPLES = 3000  # pixels of each colour
MIN_PIXELS = 30  # with fewer painted pixels, a colour keeps its default
GAUSSIANS = {Label.OTHER: 10, Label.ORANGE: 3, Label.GREEN: 5, Label.WHITE: 2, Label.PINK: 2}

# Ranges of hue in degrees, saturation and value. They are wide on purpose, and come from no one carpet or camera.
HSV_RANGES = {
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
    """Returns the table that is trained on HSV_RANGES alone."""
    return train([])


def train(examples: Iterable[tuple[Array, Array]]) -> ColorTable:
    """Returns a table that is trained on images, each given with the label of each pixel."""
    random = np.random.default_rng(0)
    painted = {label: [np.empty((0, 3))] for label in Label}
    for image, labels in examples:
        ycc = to_ycc(image)
        for label in Label:
            painted[label].append(_sample(ycc[labels == label], random))
    mixtures = {}
    for label in Label:
        pixels = _sample(np.concatenate(painted[label]), random)
        if len(pixels) < MIN_PIXELS:
            pixels = _default_pixels(label, random)
        elif label is Label.OTHER:  # no set of images shows all that a hall may hold
            pixels = np.concatenate([pixels, _default_pixels(label, random)[::DEFAULT_OTHER_STEP]])
        mixtures[label] = mixture.fit(pixels, GAUSSIANS[label])
    return ColorTable(mixtures)


def labels_of(mask: Array) -> Array:
    """Returns the label of each pixel of a mask. A transparent pixel, or one in no mask colour, is UNPAINTED."""
    labels = np.full(mask.shape[:2], UNPAINTED, np.uint8)
    for label, paint in zip(Label, MASK_COLORS.astype(np.int16), strict=True):
        labels[abs(mask[..., :3] - paint).max(axis=2) <= MASK_TOLERANCE] = label
    labels[(mask[..., 3:] < MIN_ALPHA).any(axis=2)] = UNPAINTED
    return labels


def _sample(pixels: Array, random: np.random.Generator) -> Array:
    """Returns up to SAMPLES of the pixels, chosen at random."""
    return pixels[random.choice(len(pixels), min(len(pixels), SAMPLES), replace=False)]


def _default_pixels(label: Label, random: np.random.Generator) -> Array:
    """Returns YCbCr pixels that are drawn uniformly from the colour's HSV_RANGES."""
    ranges = np.array(HSV_RANGES[label])[np.arange(SAMPLES) % len(HSV_RANGES[label])]
    hsv = random.uniform(ranges[..., 0], ranges[..., 1]).astype(np.float32)
    return to_ycc((255 * cv2.cvtColor(hsv[None], cv2.COLOR_HSV2BGR)).astype(np.uint8))[0].astype(float)
