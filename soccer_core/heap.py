"""Keeping garbage collection short during play."""

import gc


def settle(*, collect: bool = True) -> None:
    """Collects garbage once, and exempts all surviving objects from later collections.

    Call it when start-up is over. Numba leaves so many objects that scanning them again would delay a frame.
    A process that settles only once has little garbage, and starts a tenth of a second sooner without `collect`.
    """
    if collect:
        gc.unfreeze()
        gc.collect()
    gc.freeze()
