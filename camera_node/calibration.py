"""Where the lens comes from: a calibration file, a driver's `camera_info`, or the Pi Camera v2's data sheet."""

import math
import re
from pathlib import Path
from typing import Any

import yaml

from camera_node.projection import MIN_SIDE
from soccer_core.optics import NO_DISTORTION, PI_V2_CROP, PI_V2_FULL_SENSOR, Lens
from soccer_core.settings import BadInput
from soccer_core.text import read_text

MAX_SIZE = 64 << 10  # bytes
MAX_SIDE = 4096  # pixels
MIN_FOCAL, MAX_FOCAL = 0.1, 10  # in widths of the image
MAX_OFF_CENTRE = 0.25  # of the principal point, as a fraction of the image's width or height
COEFFICIENTS = {"plumb_bob": 5, "rational_polynomial": 8}  # how many each distortion model has


def default_lens(width: int, full_sensor: bool) -> Lens:
    """Returns the lens of an uncalibrated Pi Camera v2 that delivers images of this width.

    Its driver serves small images from the cropped sensor mode, unless it is told to use the full sensor.
    """
    return PI_V2_FULL_SENSOR if full_sensor or width > PI_V2_CROP.width else PI_V2_CROP


def read_lens(path: str | Path) -> Lens:
    """Returns the lens in a YAML file that ROS's camera_calibration wrote. Raises BadInput."""
    text = re.sub(r"\A%YAML:.*", "", read_text(path, MAX_SIZE))  # OpenCV's own header is no YAML
    try:
        return _lens(yaml.load(text.expandtabs(4), yaml.BaseLoader))  # which builds only text, lists and mappings
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        advice = "; some lines begin with a tab, so indent all with spaces" if re.search(r"(?m)^ *\t", text) else ""
        raise BadInput(f"{path}, line {line}: not YAML: {error.problem}{advice}") from None
    except BadInput as error:
        raise BadInput(f"{path}: {error}") from None
    except (yaml.YAMLError, RecursionError, ValueError, OverflowError):
        raise BadInput(f"{path}: not a YAML file") from None


def lens_from_camera_info(info: Any, rectified: bool = False) -> Lens | None:
    """Returns the lens in a sensor_msgs/CameraInfo, or None if its driver has no calibration. Raises BadInput.

    The message describes the camera at full resolution, so its region of interest and binning are applied to that.
    Images that are already `rectified` follow its projection matrix P in place of K, and have no distortion.
    """
    if info.k[0] == 0:
        return None
    distorted = not rectified and any(info.d)
    lens = _lens(
        {
            "image_width": info.width,
            "image_height": info.height,
            "camera_matrix": list(info.p.reshape(3, 4)[:, :3].flat if rectified else info.k),
            "distortion_model": info.distortion_model if distorted else "plumb_bob",
            "distortion_coefficients": list(info.d if distorted else NO_DISTORTION),
        }
    )
    left, top = info.roi.x_offset, info.roi.y_offset
    width, height = info.roi.width or lens.width, info.roi.height or lens.height
    if left + width > lens.width or top + height > lens.height:
        raise BadInput(f"the region of interest reaches beyond the image of {lens.width} × {lens.height}")
    lens = lens._replace(width=width, height=height, centre_x=lens.centre_x - left, centre_y=lens.centre_y - top)
    lens = lens.scaled(1 / (info.binning_x or 1), 1 / (info.binning_y or 1))
    if min(lens.width, lens.height) < MIN_SIDE:
        raise BadInput(f"the region of interest and binning leave only {lens.width} × {lens.height} pixels")
    return lens


def _lens(document: Any) -> Lens:
    """Returns the lens in a mapping with a calibration file's keys. Raises BadInput if it is implausible."""
    if not isinstance(document, dict) or "camera_matrix" not in document:
        raise BadInput("no camera_matrix; expected the YAML file that ROS's camera_calibration saves")
    (width,), (height,) = _numbers(document, "image_width", 1), _numbers(document, "image_height", 1)
    if not all(side.is_integer() and MIN_SIDE <= side <= MAX_SIDE for side in (width, height)):
        raise BadInput(f"image_width and image_height must be whole numbers between {MIN_SIDE} and {MAX_SIDE}")
    focal_x, _, centre_x, _, focal_y, centre_y, *_ = _numbers(document, "camera_matrix", 9)
    if not all(MIN_FOCAL < focal / width < MAX_FOCAL for focal in (focal_x, focal_y)):
        raise BadInput(f"focal lengths of {focal_x:g} and {focal_y:g} pixels suit no camera {width:g} pixels wide")
    if not all(abs(fraction - 0.5) < MAX_OFF_CENTRE for fraction in (centre_x / width, centre_y / height)):
        raise BadInput(f"camera_matrix puts the centre at ({centre_x:g}, {centre_y:g}), far from the image's")
    model = document.get("distortion_model", "plumb_bob")
    if not isinstance(model, str) or model not in COEFFICIENTS:
        raise BadInput(f"distortion_model must be {' or '.join(COEFFICIENTS)}")
    distortion = _numbers(document, "distortion_coefficients", COEFFICIENTS[model])
    return Lens(int(width), int(height), focal_x, focal_y, centre_x, centre_y, distortion)


def _numbers(document: dict[str, Any], name: str, count: int) -> tuple[float, ...]:
    """Returns the `count` finite numbers under `name`. Raises BadInput."""
    entry = document.get(name)
    entry = entry.get("data") if isinstance(entry, dict) else entry
    try:
        numbers = tuple(map(float, entry if isinstance(entry, list) else [entry]))  # type: ignore[arg-type]
    except (TypeError, ValueError):
        numbers = ()
    if len(numbers) != count or not all(map(math.isfinite, numbers)):
        raise BadInput(f"{name} must hold {'a number' if count == 1 else f'{count} numbers, with decimal points'}")
    return numbers
