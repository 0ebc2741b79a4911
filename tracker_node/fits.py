"""Least-squares fits of a flat kick and of a chip's hop to the detections of one kick.

A sample is a row of: time since the launch, x, y, camera slot, and that camera's x, y and height.
"""

import math

import numpy as np

from soccer_core.flight import GRAVITY
from soccer_core.jit import kernel
from tracker_node.cameras import SLOTS
from tracker_node.kalman import Array

SAMPLE = 7
RESIDUAL_SEAM = 0.01  # what may be left of a camera's offset once its bias is taken off
UNKNOWN = 100.0  # the deviation of a prior that says nothing


@kernel
def _regress(design: Array, target: Array, samples: Array, noise: float, prior: Array) -> tuple[Array, float]:
    """The coefficients, and the cost in variances. `prior` has rows of mean and deviation.

    Each sample gives one row, or two (x and y). Each camera may add a small constant of its own to each.
    """
    count, size = design.shape
    each = count // len(samples)
    # The target is one more column, so that elimination leaves the cost in the last corner.
    normal, sums = np.zeros((size + 1, size + 1)), np.zeros((2 * SLOTS, size + 2))
    line = np.empty(size + 1)
    for row in range(count):
        group = 2 * int(samples[row // each, 3]) + row % each
        sums[group, size + 1] += 1
        for i in range(size + 1):
            line[i] = (design[row, i] if i < size else target[row]) / noise
            sums[group, i] += line[i]
            for j in range(i + 1):
                normal[j, i] += line[i] * line[j]
    for group in range(len(sums)):
        if sums[group, size + 1]:
            for i in range(size + 1):
                for j in range(i + 1):
                    normal[j, i] -= (
                        sums[group, i] * sums[group, j] / (sums[group, size + 1] + (noise / RESIDUAL_SEAM) ** 2)
                    )
    for i in range(size):
        normal[i, i] += 1 / prior[i, 1] ** 2
        normal[i, size] += prior[i, 0] / prior[i, 1] ** 2
        normal[size, size] += (prior[i, 0] / prior[i, 1]) ** 2
    return _solve(normal)


@kernel
def _solve(normal: Array) -> tuple[Array, float]:
    """Gaussian elimination on the upper triangle."""
    size = len(normal) - 1
    for pivot in range(size):
        for i in range(pivot + 1, size + 1):
            for j in range(i, size + 1):
                normal[i, j] -= normal[pivot, i] * normal[pivot, j] / normal[pivot, pivot]
    solution = np.empty(size)
    for i in range(size - 1, -1, -1):
        solution[i] = normal[i, size]
        for j in range(i + 1, size):
            solution[i] -= normal[i, j] * solution[j]
        solution[i] /= normal[i, i]
    return solution, normal[size, size]


@kernel
def _prior(size: int) -> Array:
    prior = np.zeros((size, 2))
    for row in range(size):
        prior[row, 1] = UNKNOWN
    return prior


@kernel
def fit_flat(samples: Array, noise: float, model: Array, rounds: int) -> tuple[float, ...]:
    """A ball that slides, then rolls, on a line that may bend a little. `model` is a `BallLearner.prior`.

    Returns its first speed, slide, roll, the time of the switch, and the cost. Each round finds the switch more finely.
    """
    count = len(samples)
    angle = math.atan2(samples[-1, 2] - samples[0, 2], samples[-1, 1] - samples[0, 1])
    along, across, design, bend = np.empty(count), np.empty(count), np.empty((count, 4)), np.empty((count, 3))
    for row in range(count):
        time, x, y = samples[row, 0], samples[row, 1] - samples[0, 1], samples[row, 2] - samples[0, 2]
        along[row], across[row] = x * math.cos(angle) + y * math.sin(angle), y * math.cos(angle) - x * math.sin(angle)
        design[row, 0] = bend[row, 0] = 1.0
        design[row, 1] = bend[row, 1] = time
        bend[row, 2] = time**2 / 2
    prior = _prior(3)
    prior[2, 1] = 0.25
    bend_cost = _regress(bend, across, samples, noise, prior)[1]
    prior = _prior(4)
    prior[2, 0], prior[2, 1], prior[3, 0], prior[3, 1] = model[0, 0], model[0, 1], model[1, 0], model[1, 1]
    best = (0.0, 0.0, 0.0, 0.0, math.inf)
    middle, step = min(samples[-1, 0], 1.6) / 2, min(samples[-1, 0], 1.6) / 8
    for _ in range(rounds):
        for offset in range(-4, 5):
            switch = max(0.0, middle + offset * step)
            for row in range(count):
                time = samples[row, 0]
                slid = min(time, switch)
                design[row, 2], design[row, 3] = -slid * (time - slid / 2), -((time - slid) ** 2) / 2
            fit, cost = _regress(design, along, samples, noise, prior)
            cost += bend_cost + (min(0.0, fit[2]) ** 2 + min(0.0, fit[3]) ** 2) / 0.3**2  # no ball speeds itself up
            early = 1 - fit[2] * switch / fit[1] - model[2, 0]
            if early < 0 or switch < samples[-1, 0]:
                cost += (early / model[2, 1]) ** 2
            if cost < best[4]:
                best = (fit[1], fit[2], fit[3], switch, cost)
        middle, step = best[3], step / 4
    return best


@kernel
def fit_hop(samples: Array, noise: float, prior: Array) -> tuple[Array, float]:
    """A parabola: x, y, height, vx, vy and climb at time zero, and the cost.

    A camera at C, H high, reports a ball at P, z high, at G = P + (G − C) z / H, which is linear in all six.
    """
    design, target = np.zeros((2 * len(samples), 6)), np.empty(2 * len(samples))
    for row in range(len(target)):
        sample, axis = samples[row // 2], row % 2
        time, seen = sample[0], sample[1 + axis]
        lean = (seen - sample[4 + axis]) / sample[6]
        design[row, axis], design[row, 3 + axis], design[row, 2], design[row, 5] = 1.0, time, lean, lean * time
        target[row] = seen + lean * GRAVITY * time**2 / 2
    return _regress(design, target, samples, noise, prior)
