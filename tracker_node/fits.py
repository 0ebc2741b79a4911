"""Fits the path of a flat kick, or of one hop of a chip, to the detections since its launch.

The fit is Gauss-Newton on the reprojection error, with a prior on each parameter. A camera at C, H high, reports a
ball at P, z high, at C + (P − C) H / (H − z) + its offset. No camera is where it says, so all those are fitted too.
"""

import cmath
import math

import numpy as np

from soccer_core.flight import GRAVITY
from soccer_core.jit import kernel
from soccer_core.plane import norm, unit
from tracker_node.cameras import Records
from tracker_node.kalman import Array
from tracker_node.rebounds import coast

# The path's parameters. CURVE is its acceleration to the left, and STEEPNESS its climb over its ground speed.
TIME, X, Y, DIRECTION, SPEED, CURVE, STEEPNESS, SLIDE, ROLL, ROLL_SHARE = range(10)
OF_PATH = ROLL_SHARE + 1
# Each camera's parameters follow them.
OFFSET_X, OFFSET_Y, MOUNT_X, MOUNT_Y, HEIGHT = range(5)
OF_CAMERA = HEIGHT + 1
MAX_CAMERAS = 4

NEAREST_FOCUS = 0.5  # m: no ball is seen nearer to a camera's height
CURVE_TIME = 0.5  # s: a path bends only while the ball still has its spin
ERROR_PER_HEIGHT = 0.006  # m of noise for each metre of the ball's height, for what the camera model leaves out
HUBER = 2.0  # standard deviations, beyond which a residual's cost grows only linearly
MAX_COST = 16.0  # of one detection when fits are compared, so that one false ball decides nothing
DEGREES_OF_FREEDOM = 3.0  # of Student's t: the priors of DIRECTION and SLIDE, which are sometimes far off
DIFFERENCE, MAX_STEP = 1e-4, 3.0  # in standard deviations of the prior: for the jacobian, and of one iteration

SAMPLE = np.dtype([("time", float), ("place", complex), ("first", np.int64), ("noise", float), ("timing", float)])
PARAMETER = np.dtype([("mean", float), ("deviation", float), ("value", float), ("error", float)])


class PathFit:
    """One model's parameters, each with a prior. One whose prior has no deviation is not fitted."""

    def __init__(self, priors: dict[int, tuple[float, float]]) -> None:
        self._parameters = np.zeros(OF_PATH + MAX_CAMERAS * OF_CAMERA, PARAMETER)
        self._count = OF_PATH
        self.values, self.errors = self._parameters["value"], self._parameters["error"]
        self.flies = STEEPNESS in priors
        self.cost = 0.0  # −2 ln of the likelihood of the detections under this model, up to a constant
        self.misfit = 0.0  # the mean squared residual, in variances; about 1 if the model is right
        for index, (mean, deviation) in priors.items():
            self._parameters[index] = mean, deviation, mean, deviation

    def add_camera(self, priors: list[tuple[float, float]]) -> None:
        """Appends a camera's parameters. Only its offset matters for a ball on the ground."""
        for index, (mean, deviation) in enumerate(priors):
            fitted = deviation if self.flies or index in (OFFSET_X, OFFSET_Y) else 0.0
            self._parameters[self._count + index] = mean, fitted, mean, fitted
        self._count += OF_CAMERA

    def refine(self, samples: Records, iterations: int) -> None:
        """Improves the values, from where the last call left them. Each SAMPLE names its camera's `first` parameter."""
        self.cost, self.misfit = _refine(self._parameters[: self._count], samples, self.flies, iterations)

    def projection(self, first: int, time: float) -> complex:
        """Returns where the camera whose parameters begin at `first` should see the ball at that time."""
        return _project(self.values.copy(), first, time, self.flies)[0]


@kernel
def _project(values: Array, first: int, time: float, flies: bool) -> tuple[complex, float]:
    """Returns where a camera sees the ball at that time, and the ball's height."""
    age, speed, height = time - values[TIME], values[SPEED], 0.0
    if flies:
        distance, height = speed * age, (speed * values[STEEPNESS] - GRAVITY * age / 2) * age
    else:
        distance = coast(speed, values[ROLL_SHARE] * speed, values[SLIDE], values[ROLL], age)[0]
    curving = min(age, CURVE_TIME)
    way = complex(distance, values[CURVE] * curving * (age - curving / 2)) * cmath.rect(1.0, values[DIRECTION])
    mount, mount_height = complex(values[first + MOUNT_X], values[first + MOUNT_Y]), values[first + HEIGHT]
    seen = mount + (complex(values[X], values[Y]) + way - mount) * (
        mount_height / max(NEAREST_FOCUS, mount_height - height)
    )
    return seen + complex(values[first + OFFSET_X], values[first + OFFSET_Y]), max(0.0, height)


@kernel
def _refine(parameters: Records, samples: Records, flies: bool, iterations: int) -> tuple[float, float]:
    """Takes Gauss-Newton steps, and returns the cost and the misfit, as in `PathFit`.

    The parameters are scaled by their priors' deviations. The cost includes ln det of the normal matrix (Laplace's
    approximation), so that a model does not win just by having more freedom.
    """
    size = len(parameters)
    values, normal, gradient = np.empty(size), np.empty((size, size)), np.empty(size)
    for index in range(size):
        values[index] = parameters[index].value
    for iteration in range(iterations + 1):
        cost = _add_priors(parameters, values, normal, gradient)
        squares, log_variances = _add_samples(parameters, values, samples, flies, normal, gradient)
        cost += squares + log_variances + _invert(normal)
        for row in range(size if iteration < iterations else 0):
            step = 0.0
            for column in range(size):
                step += normal[row, column] * gradient[column]
            values[row] += parameters[row].deviation * min(MAX_STEP, max(-MAX_STEP, step))
        for index in (SPEED, SLIDE, ROLL):  # none of them can be negative
            values[index] = max(values[index], DIFFERENCE)
    for index in range(size):
        parameter = parameters[index]
        parameter.value = values[index] if math.isfinite(cost) else parameter.mean
        parameter.error = parameter.deviation * math.sqrt(normal[index, index])
    return cost if math.isfinite(cost) else math.inf, squares / (2 * len(samples))


@kernel
def _add_priors(parameters: Records, values: Array, normal: Array, gradient: Array) -> float:
    """Starts the normal equations from the priors, and returns their cost."""
    cost = 0.0
    for index in range(len(values)):
        prior = parameters[index]
        off = (prior.mean - values[index]) / prior.deviation if prior.deviation else 0.0
        weight, own_cost = 1.0, off**2
        if index in (DIRECTION, SLIDE):
            weight = DEGREES_OF_FREEDOM / (DEGREES_OF_FREEDOM + off**2)
            own_cost = -(DEGREES_OF_FREEDOM + 1) * math.log(weight)
        for column in range(len(values)):
            normal[index, column] = weight if column == index else 0.0
        gradient[index] = weight * off
        cost += own_cost
    return cost


@kernel
def _add_samples(
    parameters: Records, values: Array, samples: Records, flies: bool, normal: Array, gradient: Array
) -> tuple[float, float]:
    """Adds Jᵀ W J and Jᵀ W r to the normal equations. Returns the sums of squared residuals, and of ln variances.

    Residuals are taken along and across the ball's apparent motion, since an error in timing shows only along it.
    """
    indices, jacobian = np.empty(OF_PATH + OF_CAMERA, np.int64), np.empty(OF_PATH + OF_CAMERA, np.complex128)
    squares = log_variances = 0.0
    for sample in samples:
        expected, height = _project(values, sample.first, sample.time, flies)
        count = 0
        for own in range(len(indices)):
            index = own if own < OF_PATH else sample.first + own - OF_PATH
            if parameters[index].deviation:
                value = values[index]
                values[index] += DIFFERENCE * parameters[index].deviation
                jacobian[count] = (_project(values, sample.first, sample.time, flies)[0] - expected) * (1 / DIFFERENCE)
                values[index], indices[count] = value, index
                count += 1
        motion = jacobian[TIME] * (-1 / parameters[TIME].deviation)
        across = sample.noise**2 + (ERROR_PER_HEIGHT * height) ** 2
        along = across + (sample.timing * norm(motion)) ** 2
        turn = unit(motion).conjugate()
        residual = (sample.place - expected) * turn
        deviations = math.sqrt(residual.real**2 / along + residual.imag**2 / across)
        weight = min(1.0, HUBER / deviations)
        squares += min(MAX_COST, deviations**2 * weight * (2 - weight))
        log_variances += math.log(along * across)
        for i in range(count):
            jacobian[i] *= turn
            weighted_x, weighted_y = weight * jacobian[i].real / along, weight * jacobian[i].imag / across
            gradient[indices[i]] += weighted_x * residual.real + weighted_y * residual.imag
            for j in range(i + 1):
                normal[indices[i], indices[j]] += weighted_x * jacobian[j].real + weighted_y * jacobian[j].imag
                normal[indices[j], indices[i]] = normal[indices[i], indices[j]]
    return squares, log_variances


@kernel
def _invert(matrix: Array) -> float:
    """Inverts a positive definite matrix in place by Gauss-Jordan elimination, and returns ln det.

    Numba's own solvers would load SciPy, which takes longer than the rest of the tracker's start.
    """
    log_determinant = 0.0
    for pivot in range(len(matrix)):
        log_determinant += math.log(matrix[pivot, pivot])
        scale, matrix[pivot, pivot] = 1 / matrix[pivot, pivot], 1.0
        for column in range(len(matrix)):
            matrix[pivot, column] *= scale
        for row in range(len(matrix)):
            factor = matrix[row, pivot]
            if row != pivot and factor:
                matrix[row, pivot] = 0.0
                for column in range(len(matrix)):
                    matrix[row, column] -= factor * matrix[pivot, column]
    return log_determinant
