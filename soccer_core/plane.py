"""Complex numbers as vectors, for kernels: the point (x, y) is x + iy, and multiplying by 1j turns it to the left."""

import math

import numpy as np
from numpy.typing import NDArray

from soccer_core.jit import kernel

Points = NDArray[np.complex128]

NO_LENGTH = 1e-12  # a shorter vector has no direction


@kernel
def dot(a: complex, b: complex) -> float:
    """Returns the dot product."""
    return a.real * b.real + a.imag * b.imag


@kernel
def cross(a: complex, b: complex) -> float:
    """Returns the cross product, which is positive when `b` points to the left of `a`."""
    return a.real * b.imag - a.imag * b.real


@kernel
def norm(a: complex) -> float:
    """Returns the length. It is several times as fast as `abs`, which guards against overflow."""
    return math.sqrt(a.real * a.real + a.imag * a.imag)


@kernel
def unit(a: complex) -> complex:
    """Returns the same direction at length 1. The zero vector gives +x."""
    length = norm(a)
    return a * (1 / length) if length > NO_LENGTH else 1 + 0j


@kernel
def capped(a: complex, limit: float) -> complex:
    """Returns the same direction, no longer than `limit`."""
    length = norm(a)
    return a * (limit / length) if length > limit else a
