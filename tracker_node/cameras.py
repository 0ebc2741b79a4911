"""What each camera covers, and how far its calibration is off from the others'. Both are learnt from detections."""

import math
from typing import Any

import numpy as np

from soccer_core.geometry import Rect, Vec
from soccer_core.jit import kernel
from soccer_core.vision import Camera

Record = Any  # one element of a structured array; kernels read its fields as attributes
Records = Any

OVERHEAD_SLOTS = 16
ONBOARD = OVERHEAD_SLOTS  # the slot of the robots' own cameras
SLOTS = OVERHEAD_SLOTS + 1
USUAL_HEIGHT = 4.0
EDGE = 0.5  # a camera has its full weight this far inside its coverage
LEAST_WEIGHT = 0.05

CAMERA = np.dtype(
    [
        ("low", float, 2),  # corners of the coverage
        ("high", float, 2),
        ("bias", float, 2),  # what it adds to every position; the biases sum to zero
        ("lessons", float),  # how often it was compared with another camera
    ]
)


@kernel
def cover(camera: Record, x: float, y: float) -> None:
    camera.low[0], camera.low[1] = min(camera.low[0], x), min(camera.low[1], y)
    camera.high[0], camera.high[1] = max(camera.high[0], x), max(camera.high[1], y)


@kernel
def weight(camera: Record, x: float, y: float) -> float:
    """ZJUNlict's eq. 5 as meant: the weight falls toward the edge of the coverage (as printed, it grows)."""
    inside = min(x - camera.low[0], camera.high[0] - x, y - camera.low[1], camera.high[1] - y)
    return min(1.0, max(LEAST_WEIGHT, inside / EDGE))


class Cameras:
    """Gives each camera id a slot in the table that the kernels use."""

    def __init__(self) -> None:
        self.table = np.zeros(SLOTS, CAMERA)
        self.table["low"], self.table["high"] = math.inf, -math.inf
        self._biases = self.table["bias"]
        self.slots: dict[int, int] = {}
        self._ids: dict[int, int] = {}
        self._heard: dict[int, float] = {}
        self._calibrated: dict[int, Camera] = {}

    def calibrate(self, cameras: tuple[Camera, ...]) -> None:
        """A packet may list only some of the cameras, so the others keep their places."""
        self._calibrated |= {each.id: each for each in cameras if each.position.is_finite and 1.0 < each.height < 30.0}

    def slot(self, id: int, now: float) -> int | None:
        """None while every slot is taken by a live camera."""
        if id not in self.slots:
            if len(self.slots) < OVERHEAD_SLOTS:
                self.slots[id] = len(self.slots)
            elif now - self._heard[quietest := min(self._heard, key=self._heard.__getitem__)] > 1.0:
                del self._heard[quietest]
                self.slots[id] = self.slots.pop(quietest)
                self.table[self.slots[id]] = (math.inf, -math.inf, 0.0, 0.0)
            else:
                return None
            self._ids[self.slots[id]] = id
        self._heard[id] = now
        return self.slots[id]

    def coverage(self, slot: int) -> Rect | None:
        camera = self.table[slot]
        area = Rect(*camera["low"].tolist(), *camera["high"].tolist())
        return area if area.min_x <= area.max_x else None

    def place(self, slot: int) -> Camera:
        """Without a calibration, a camera is taken to hang over the middle of what it has seen."""
        id = self._ids[slot]
        if id in self._calibrated:
            return self._calibrated[id]
        area = self.coverage(slot) or Rect(0.0, 0.0, 0.0, 0.0)
        return Camera(id, Vec(area.min_x + area.max_x, area.min_y + area.max_y) / 2, USUAL_HEIGHT)

    def bias(self, slot: int) -> Vec:
        return Vec(self._biases.item(slot, 0), self._biases.item(slot, 1))
