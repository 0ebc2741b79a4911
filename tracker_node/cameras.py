"""What each camera covers, and how far its calibration is off from the others'. Both are learnt from detections."""

import math
from typing import Any

import numpy as np

from soccer_core.geometry import Rect, Vec
from soccer_core.jit import kernel
from soccer_core.vision import Camera

Record = Any  # one element of a structured array; kernels read its fields as attributes
Records = Any  # the array. Numba takes one from Python five times as fast as a lone record, so some have one element

NEVER = -1e9  # the time of what has not happened
OVERHEAD_SLOTS = 16  # a slot is a camera's index in the tables
ONBOARD = OVERHEAD_SLOTS  # the slot of the robots' own cameras
SLOTS = OVERHEAD_SLOTS + 1
SLOT_TIMEOUT = 1.0  # s: a camera that is silent for so long may lose its slot to a new one
DEFAULT_HEIGHT = 4.0
MIN_HEIGHT, MAX_HEIGHT = 1.0, 30.0  # a published height outside these is a placeholder
EDGE_WIDTH = 0.5  # m: a camera has its full weight this far inside its coverage
MIN_WEIGHT = 0.05

CAMERA = np.dtype(
    [
        ("min_x", float),  # the coverage: the bounding box of the robots that it has seen
        ("min_y", float),
        ("max_x", float),
        ("max_y", float),
        ("bias", complex),  # what it adds to every position; the biases sum to zero
        ("comparisons", float),  # how often it was compared with another camera
    ]
)
_NEW_CAMERA = math.inf, math.inf, -math.inf, -math.inf, 0j, 0.0


@kernel
def cover(camera: Record, place: complex) -> None:
    """Extends the camera's coverage to include `place`."""
    camera.min_x, camera.min_y = min(camera.min_x, place.real), min(camera.min_y, place.imag)
    camera.max_x, camera.max_y = max(camera.max_x, place.real), max(camera.max_y, place.imag)


@kernel
def weight(camera: Record, place: complex) -> float:
    """Returns the camera's weight at `place`, which falls toward the edge of its coverage.

    This is ZJUNlict's eq. 5 as it was meant: as printed, the weight grows toward the edge.
    """
    x, y = place.real, place.imag
    inside = min(x - camera.min_x, camera.max_x - x, y - camera.min_y, camera.max_y - y)
    return min(1.0, max(MIN_WEIGHT, inside / EDGE_WIDTH))


class Cameras:
    """Gives each camera id a slot in the table that the kernels use."""

    def __init__(self) -> None:
        self.table = np.array([_NEW_CAMERA] * SLOTS, CAMERA)
        self.slots: dict[int, int] = {}  # by id
        self._biases = self.table["bias"]
        self._ids: dict[int, int] = {}  # by slot
        self._last_heard: dict[int, float] = {}
        self._calibrated: dict[int, Camera] = {}

    def calibrate(self, cameras: tuple[Camera, ...]) -> None:
        """Notes where these cameras hang. A packet may list only some, so the others keep their places."""
        usable = (each for each in cameras if each.position.is_finite and MIN_HEIGHT < each.height < MAX_HEIGHT)
        self._calibrated |= {each.id: each for each in usable}

    def slot(self, id: int, now: float) -> int | None:
        """Returns the slot of a camera that has just sent a frame, or None while live cameras hold every slot."""
        if id not in self.slots:
            if len(self.slots) < OVERHEAD_SLOTS:
                self.slots[id] = len(self.slots)
            else:
                quietest = min(self._last_heard, key=self._last_heard.__getitem__)
                if now - self._last_heard[quietest] <= SLOT_TIMEOUT:
                    return None
                del self._last_heard[quietest]
                self.slots[id] = self.slots.pop(quietest)
                self.table[self.slots[id]] = _NEW_CAMERA
            self._ids[self.slots[id]] = id
        self._last_heard[id] = now
        return self.slots[id]

    def coverage(self, slot: int) -> Rect | None:
        """Returns the area in which the camera has seen robots, if it has seen any."""
        area = Rect(*self.table.item(slot)[: len(Rect._fields)])
        return area if area.min_x <= area.max_x else None

    def mount(self, slot: int) -> Camera:
        """Returns where the camera hangs. Without a calibration, that is over the middle of its coverage."""
        id = self._ids[slot]
        if id in self._calibrated:
            return self._calibrated[id]
        area = self.coverage(slot) or Rect(0.0, 0.0, 0.0, 0.0)
        return Camera(id, Vec(area.min_x + area.max_x, area.min_y + area.max_y) / 2, DEFAULT_HEIGHT)

    def bias(self, slot: int) -> Vec:
        """Returns what the camera adds to every position."""
        bias = self._biases.item(slot)
        return Vec(bias.real, bias.imag)
