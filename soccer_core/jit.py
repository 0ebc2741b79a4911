"""`@kernel` compiles a function with Numba and caches it on disk. The robot bridge never imports this.

Numba's own cache goes by a file's path and date, and misses a change to a kernel or a constant in another file.
Ours goes by content, so it also outlives a reinstall, and nodes that start together compile each kernel only once.
"""

import fcntl
import hashlib
import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import caching
from numba.core.dispatcher import Dispatcher
from numba.core.runtime import rtsys

F = TypeVar("F", bound=Callable[..., Any])

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "soccer" / "kernels"

_fingerprints: dict[str, str] = {}


def kernel(function: F) -> F:
    """Floats divide as NumPy's do, to infinity or NaN, so that a kernel never raises."""
    compiled: Any = numba.njit(error_model="numpy", no_cfunc_wrapper=True)(function)
    if isinstance(compiled, Dispatcher):  # NUMBA_DISABLE_JIT leaves the plain function, for a debugger
        with suppress(RuntimeError):  # with nowhere to write, it compiles at each start
            compiled._cache = _Cache(function)
            _take_turns(compiled, _folder(function) / f"{function.__name__}.lock")
    return cast(F, compiled)


# Older releases of Numba have the second name.
_UserWide: Any = getattr(caching, "UserWideCacheLocator", None) or caching._UserWideCacheLocator


class _Locator(_UserWide):
    def __init__(self, function: Callable[..., Any], file: str) -> None:
        super().__init__(function, file)
        self._folder = str(_folder(function))

    def get_cache_path(self) -> str:
        return self._folder

    def get_source_stamp(self) -> str:
        return "in the folder's name"


class _Cache(caching.FunctionCache):
    _impl_class = type("_Impl", (caching.CompileResultCacheImpl,), {"_locator_classes": [_Locator]})

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Numba's own first imports the whole compiler, which takes longer than loading all our kernels."""
        rtsys.initialize(context)
        return self._load_overload(signature, context)


def _take_turns(compiled: Any, lock: Path) -> None:
    """A process that has waited for another finds the result in the cache."""
    compile_now = compiled.compile

    def compile_in_turn(signature: Any) -> Any:
        with lock.open("a") as held:
            fcntl.flock(held, fcntl.LOCK_EX)
            return compile_now(signature)

    compiled.compile = compile_in_turn


def _folder(function: Callable[..., Any]) -> Path:
    return CACHE / _fingerprint(function.__globals__)


def _fingerprint(module: dict[str, Any]) -> str:
    """Of a module's source, and of all that it has imported for its kernels to use. Takes the module's globals."""
    if (title := module["__name__"]) not in _fingerprints:
        digest = hashlib.sha256(Path(module["__file__"]).read_bytes() + f"{title} {numba.__version__}".encode())
        for name, value in sorted(module.items()):
            if isinstance(value, Dispatcher):
                digest.update(_fingerprint(value.py_func.__globals__).encode())
            elif isinstance(value, ModuleType):
                digest.update(_fingerprints.get(value.__name__, "").encode())  # only one with kernels has any
            elif isinstance(value, (int, float, np.dtype)):
                digest.update(f"{name}={value!r}".encode())
            elif isinstance(value, type) and issubclass(value, tuple):
                digest.update(repr(getattr(value, "_fields", ())).encode())
        _fingerprints[title] = digest.hexdigest()[:16]
    return _fingerprints[title]
