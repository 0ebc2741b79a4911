"""Complex numbers as vectors, for kernels."""

import math

import numpy as np
from numpy.typing import NDArray

from soccer_core.jit import kernel

Points = NDArray[np.complex128]


@kernel
def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


@kernel
def norm(a: complex) -> float:
    """Several times as fast as `abs`, which guards against overflow."""
    return math.sqrt(a.real * a.real + a.imag * a.imag)


@kernel
def unit(a: complex) -> complex:
    """Zero gives +x."""
    length = norm(a)
    return a * (1 / length) if length > 1e-12 else 1 + 0j


@kernel
def capped(a: complex, limit: float) -> complex:
    length = norm(a)
    return a * (limit / length) if length > limit else a
