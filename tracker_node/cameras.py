"""What each camera covers, and how far its calibration is off from the others'. Both are learnt from detections."""

import math
from typing import Any, NamedTuple

import numpy as np

from soccer_core.geometry import Rect, Vec
from soccer_core.jit import kernel
from soccer_core.vision import Camera

Record = Any  # one element of a structured array; kernels read its fields as attributes
Records = Any  # the array. Numba takes one from Python five times as fast as a lone record, so some have one element

NEVER = -1e9  # the time of what has not happened
ONBOARD = 0  # a slot is a camera's index in the tables, and this one is for the robots' own cameras
OVERHEAD_SLOTS = 16
SLOTS = OVERHEAD_SLOTS + 1
SLOT_TIMEOUT = 1.0  # s: a camera that is silent for so long may lose its slot to a new one
DEFAULT_HEIGHT = 4.0  # m
PLACE_ERROR, UNKNOWN_PLACE_ERROR = 0.08, 0.7  # m: standard deviations of a camera's place, published and guessed
HEIGHT_ERROR, UNKNOWN_HEIGHT_ERROR, MIN_HEIGHT_ERROR = 0.1, 0.2, 0.025  # shares: published, guessed, and learnt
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


class CameraMount(NamedTuple):
    """Where a camera hangs, with standard deviations."""

    place: Vec
    place_error: float
    height: float
    height_error: float


class Cameras:
    """Gives each camera id a slot: its index in the tables that the kernels use."""

    def __init__(self) -> None:
        self._all = np.array([_NEW_CAMERA] * SLOTS, CAMERA)
        self.table = self._all[: ONBOARD + 1]  # only the slots in use, so that the kernels' loops are short
        self.slots: dict[int, int] = {}  # by id
        self._biases = self._all["bias"]
        self._ids: dict[int, int] = {}  # by slot
        self._last_heard: dict[int, float] = {}
        self._calibrated: dict[int, Camera] = {}
        self._heights: dict[int, tuple[float, float]] = {}  # by id: as chips have shown it, and its error

    @property
    def are_calibrated(self) -> bool:
        """Whether the geometry has told where every camera hangs."""
        return self.slots.keys() <= self._calibrated.keys()

    def calibrate(self, cameras: tuple[Camera, ...]) -> None:
        """Notes where these cameras hang. A packet may list only some, so the others keep their places."""
        usable = (each for each in cameras if each.position.is_finite and MIN_HEIGHT < each.height < MAX_HEIGHT)
        for camera in usable:
            if self._calibrated.get(camera.id) != camera:
                self._calibrated[camera.id] = camera
                self._heights.pop(camera.id, None)

    def slot(self, id: int, now: float) -> int | None:
        """Returns the slot of a camera that has just sent a frame, or None while live cameras hold every slot."""
        if id not in self.slots:
            if len(self.slots) < OVERHEAD_SLOTS:
                self.slots[id] = len(self.table)
                self.table = self._all[: len(self.table) + 1]
            else:
                quietest = min(self._last_heard, key=self._last_heard.__getitem__)
                if now - self._last_heard[quietest] <= SLOT_TIMEOUT:
                    return None
                del self._last_heard[quietest]
                self._heights.pop(quietest, None)
                self.slots[id] = self.slots.pop(quietest)
                self.table[self.slots[id]] = _NEW_CAMERA
            self._ids[self.slots[id]] = id
        self._last_heard[id] = now
        return self.slots[id]

    def coverage(self, slot: int) -> Rect | None:
        """Returns the area in which the camera has seen robots, if it has seen any."""
        area = Rect(*self.table.item(slot)[: len(Rect._fields)])
        return area if area.min_x <= area.max_x else None

    def mount(self, slot: int) -> CameraMount:
        """Returns where the camera hangs. Without a calibration, that is over the middle of its coverage."""
        id = self._ids[slot]
        if camera := self._calibrated.get(id):
            place, height = (camera.position, PLACE_ERROR), (camera.height, HEIGHT_ERROR * camera.height)
        else:
            area = self.coverage(slot) or Rect(0.0, 0.0, 0.0, 0.0)
            place = Vec(area.min_x + area.max_x, area.min_y + area.max_y) / 2, UNKNOWN_PLACE_ERROR
            height = DEFAULT_HEIGHT, UNKNOWN_HEIGHT_ERROR * DEFAULT_HEIGHT
        return CameraMount(*place, *self._heights.get(id, height))

    def note_height(self, slot: int, height: float, error: float) -> None:
        """Notes the camera's height as a whole chip has shown it, starting from what `mount` gave."""
        if MIN_HEIGHT < height < MAX_HEIGHT:
            self._heights[self._ids[slot]] = height, max(error, MIN_HEIGHT_ERROR * height)

    def bias(self, slot: int) -> Vec:
        """Returns what the camera adds to every position."""
        bias = self._biases.item(slot)
        return Vec(bias.real, bias.imag)
