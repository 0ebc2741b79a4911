"""`@kernel` compiles a function with Numba and caches it on disk. The robot bridge never imports this.

Numba's own cache misses a change to a kernel or a constant in another file. So each module's kernels get a folder
that is named after the content of all that they use.
"""

import functools
import hashlib
import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.extending import is_jitted

from soccer_core import heartbeat

F = TypeVar("F", bound=Callable[..., Any])

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "soccer" / "kernels"
NEWEST_TRIED = (0, 68)  # the last release of Numba that `kernel_cache` is known to fit

_fingerprints: dict[str, str] = {}


def kernel(function: F) -> F:
    """Returns the function, compiled at its first call. It divides as NumPy does, to infinity or NaN."""
    compiled: Any = numba.njit(error_model="numpy", no_cfunc_wrapper=True)(function)
    if not is_jitted(compiled):  # NUMBA_DISABLE_JIT leaves the plain function, for a debugger
        return function
    folder = CACHE / _fingerprint(function.__globals__)
    if not _is_writable(folder):  # then it compiles at each start
        return cast(F, compiled)
    if numba.version_info.short <= NEWEST_TRIED:
        from soccer_core import kernel_cache

        kernel_cache.attach(compiled, folder)
    else:
        usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        compiled.enable_caching()
        numba.config.CACHE_DIR = usual
    return cast(F, compiled)


class _CompileListener(event.Listener):
    """Keeps the watchdog from taking a compilation for a hang, also that of a playbook's own Numba function."""

    def on_start(self, _: object) -> None:
        heartbeat.suspend()

    def on_end(self, _: object) -> None:
        """Does nothing, since the next heartbeat starts the watchdog again."""


event.register("numba:compile", _CompileListener())


@functools.cache
def _is_writable(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return os.access(folder, os.W_OK)


def _fingerprint(module: dict[str, Any]) -> str:
    """Returns a hash of a module's source and of all that it has imported for its kernels. Takes its globals."""
    if (title := module["__name__"]) not in _fingerprints:
        digest = hashlib.sha256(Path(module["__file__"]).read_bytes() + f"{title} {numba.__version__}".encode())
        for name, value in sorted(module.items()):
            if is_jitted(value):
                digest.update(_fingerprint(value.py_func.__globals__).encode())
            elif isinstance(value, ModuleType):
                digest.update(_fingerprints.get(value.__name__, "").encode())  # only one with kernels has any
            elif isinstance(value, (int, float, np.dtype)):
                digest.update(f"{name}={value!r}".encode())
            elif isinstance(value, type) and issubclass(value, tuple):
                digest.update(repr(getattr(value, "_fields", ())).encode())
        _fingerprints[title] = digest.hexdigest()[:16]
    return _fingerprints[title]
