"""A disk cache for Numba that outlives a reinstall, loads faster, and lets processes share one compilation.

It rests on Numba's private names, so `jit` uses it only with the releases that it was tried with.
`python -m bench.graph.internals` shows what it gains over `cache=True`.
"""

import fcntl
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba.core import caching
from numba.core.runtime import rtsys

from soccer_core import heartbeat

# Older releases of Numba have the second name.
_UserWide: Any = getattr(caching, "UserWideCacheLocator", None) or caching._UserWideCacheLocator


def attach(dispatcher: Any, folder: Path) -> None:
    """Makes a Numba function keep its machine code in `folder`, whose name must change whenever the code would."""
    dispatcher.py_func.cache_folder = folder
    dispatcher._cache = _FunctionCache(dispatcher.py_func)
    compile_now, lock = dispatcher.compile, folder / f"{dispatcher.__name__}.lock"

    def compile_in_turn(signature: Any) -> Any:
        """Waits for any process that is compiling the same kernel, and then finds the result in the cache."""
        heartbeat.suspend()
        with lock.open("a") as held:
            fcntl.flock(held, fcntl.LOCK_EX)
            return compile_now(signature)

    dispatcher.compile = compile_in_turn


class _Locator(_UserWide):
    """Tells Numba to go by the folder alone, and not by the source file's path and date."""

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        super().__init__(function, file)
        self._folder = str(vars(function)["cache_folder"])

    def get_cache_path(self) -> str:
        return self._folder

    def get_source_stamp(self) -> str:
        return "in the folder's name"


class _FunctionCache(caching.FunctionCache):
    """Numba's cache for one function, with our locator."""

    _impl_class = type("_Impl", (caching.CompileResultCacheImpl,), {"_locator_classes": [_Locator]})

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Loads a kernel. Numba's own method first imports the whole compiler, which takes longer than that."""
        rtsys.initialize(context)
        return self._load_overload(signature, context)
