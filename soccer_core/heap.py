"""Keeping garbage collection short during play."""

import gc


def settle() -> None:
    """Collects garbage once, and exempts all surviving objects from later collections.

    Call it when start-up is over. Numba leaves so many objects that scanning them again would delay a frame.
    """
    gc.unfreeze()
    gc.collect()
    gc.freeze()
