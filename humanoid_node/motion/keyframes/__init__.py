"""Keyframe motions (UPennalizers 3.2 and 3.3). Each YAML file here lists postures, and the time to reach each."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import yaml

from humanoid_node.skeleton import CYCLE, HIGHEST, JOINTS, LOWEST, Array, mirror
from soccer_core.settings import BadInput
from soccer_core.text import read_text

MAX_DURATION = 60.0  # s, of one keyframe
ROUNDING = np.radians(0.5)  # by so much an angle in whole degrees may lie beyond its joint's limit


class Keyframe(NamedTuple):
    """Holds a posture, and the time in which it is reached from the one before."""

    duration: float
    angles: Array


Keyframes = tuple[Keyframe, ...]


@cache
def built_in(name: str) -> Keyframes:
    """Returns the motion in this folder's file of that name."""
    return read_keyframes(Path(__file__).with_name(f"{name}.yaml"))


def read_keyframes(path: Path) -> Keyframes:
    """Returns the motion in a file, whose angles are in degrees. Raises BadInput."""
    try:
        entries = yaml.safe_load(read_text(path))
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        raise BadInput(f"{path}: not YAML: {' '.join(str(error).split())}") from None
    if not isinstance(entries, list) or not entries:
        raise BadInput(f"{path}: must be a list of keyframes, each with a duration and angles")
    return tuple(_keyframe(entry, f"{path}, keyframe {number}") for number, entry in enumerate(entries, 1))


def _keyframe(entry: dict, where: str) -> Keyframe:
    try:
        duration, angles = float(entry["duration"]), np.radians(np.array(entry["angles"], float).reshape(len(JOINTS)))
    except (LookupError, TypeError, ValueError, OverflowError):
        raise BadInput(f"{where}: needs a duration and {len(JOINTS)} angles, all numbers") from None
    if not CYCLE <= duration <= MAX_DURATION:
        raise BadInput(f"{where}: the duration must lie between {CYCLE:g} and {MAX_DURATION:g} s")
    for name, angle, low, high in zip(JOINTS, angles, LOWEST, HIGHEST, strict=True):
        if not low - ROUNDING <= angle <= high + ROUNDING:
            raise BadInput(f"{where}: {name} must lie between {np.degrees(low):.0f}° and {np.degrees(high):.0f}°")
    return Keyframe(duration, angles)


def mirrored(frames: Keyframes) -> Keyframes:
    """Returns the same motion with left and right exchanged."""
    return tuple(Keyframe(duration, mirror(angles)) for duration, angles in frames)


def play(frames: Keyframes, start: Array, slowness: float = 1.0) -> Iterator[Array]:
    """Yields the angles of each cycle, on straight lines from `start` through the keyframes."""
    for duration, angles in frames:
        yield from np.linspace(start, angles, round(duration * slowness / CYCLE) + 1)[1:]
        start = angles
