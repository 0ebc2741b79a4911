"""The calibration file that ROS's camera_calibration writes, and camera_info_manager reads."""

import math
import re
from pathlib import Path
from typing import Any

import yaml

from camera_node.projection import LEAST_SIDE
from soccer_core.optics import Lens
from soccer_core.settings import BadInput
from soccer_core.text import read_text

MAX_SIZE = 64 << 10  # bytes
MAX_SIDE = 4096  # pixels
COEFFICIENTS = {"plumb_bob": 5, "rational_polynomial": 8}


def read_lens(path: str | Path) -> Lens:
    """Raises BadInput."""
    text = re.sub(r"\A%YAML:.*", "", read_text(path, MAX_SIZE)).expandtabs(4)  # OpenCV's own header is no YAML
    try:
        return _lens(yaml.load(text, yaml.BaseLoader))  # which builds only text, lists and mappings
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise BadInput(f"{path}, line {line}: not YAML: {error.problem}") from None
    except BadInput as error:
        raise BadInput(f"{path}: {error}") from None
    except (yaml.YAMLError, RecursionError, ValueError, OverflowError):
        raise BadInput(f"{path}: not a YAML file") from None


def _lens(document: Any) -> Lens:
    if not isinstance(document, dict) or "camera_matrix" not in document:
        raise BadInput("no camera_matrix; expected the YAML file that ROS's camera_calibration saves")
    (width,), (height,) = _numbers(document, "image_width", 1), _numbers(document, "image_height", 1)
    if not all(side.is_integer() and LEAST_SIDE <= side <= MAX_SIDE for side in (width, height)):
        raise BadInput(f"image_width and image_height must be whole numbers between {LEAST_SIDE} and {MAX_SIDE}")
    focal_x, _, centre_x, _, focal_y, centre_y, *_ = _numbers(document, "camera_matrix", 9)
    if not all(0.1 < focal / width < 10 for focal in (focal_x, focal_y)):
        raise BadInput(f"focal lengths of {focal_x:g} and {focal_y:g} pixels suit no camera {width:g} pixels wide")
    if not (0.25 < centre_x / width < 0.75 and 0.25 < centre_y / height < 0.75):
        raise BadInput(f"camera_matrix puts the centre at ({centre_x:g}, {centre_y:g}), far from the picture's")
    model = document.get("distortion_model", "plumb_bob")
    if not isinstance(model, str) or model not in COEFFICIENTS:
        raise BadInput(f"distortion_model must be {' or '.join(COEFFICIENTS)}")
    distortion = _numbers(document, "distortion_coefficients", COEFFICIENTS[model])
    return Lens(int(width), int(height), focal_x, focal_y, centre_x, centre_y, distortion)


def _numbers(document: dict[str, Any], name: str, count: int) -> tuple[float, ...]:
    entry = document.get(name)
    entry = entry.get("data") if isinstance(entry, dict) else entry
    try:
        numbers = tuple(map(float, entry if isinstance(entry, list) else [entry]))  # type: ignore[arg-type]
    except (TypeError, ValueError):
        numbers = ()
    if len(numbers) != count or not all(map(math.isfinite, numbers)):
        raise BadInput(f"{name} must hold {'a number' if count == 1 else f'{count} numbers, with decimal points'}")
    return numbers
