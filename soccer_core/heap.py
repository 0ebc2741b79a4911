"""Keeping garbage collection short during play."""

import gc


def settle() -> None:
    """Call when start-up is over. Later collections then skip all that it made, which is mostly Numba's."""
    gc.unfreeze()
    gc.collect()
    gc.freeze()
