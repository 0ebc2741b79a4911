"""`@kernel` compiles a function with Numba and caches it on disk. The robot bridge never imports this."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.dispatcher import Dispatcher

F = TypeVar("F", bound=Callable[..., Any])

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "soccer" / "kernels"

_fingerprints: dict[str, str] = {}


def kernel(function: F) -> F:
    """Floats divide as NumPy's do, to infinity or NaN, so that a kernel never raises."""
    # Numba reads this when it wraps a function, and falls back to its own folders if it cannot write there.
    previous = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(CACHE / _fingerprint(function))
    try:
        return cast(F, numba.njit(cache=True, error_model="numpy")(function))
    finally:
        numba.config.CACHE_DIR = previous


def _fingerprint(function: Callable[..., Any]) -> str:
    """Numba's cache misses a change to a kernel or a constant from another file, so those name the folder."""
    module = function.__module__
    if module not in _fingerprints:
        digest = hashlib.sha256(Path(function.__code__.co_filename).read_bytes())
        for name, value in sorted(function.__globals__.items()):
            if isinstance(value, Dispatcher):
                digest.update(_fingerprint(value.py_func).encode())
            elif isinstance(value, (int, float)):
                digest.update(f"{name}={value!r}".encode())
        _fingerprints[module] = digest.hexdigest()[:16]
    return _fingerprints[module]
