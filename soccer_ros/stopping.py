"""What a node that drives robots does as it ends."""

import time
from collections.abc import Callable

LAST_STOPS = 5  # since any one may be lost
LAST_STOP_PERIOD = 0.01  # s, so that a queue of one message, or a slow port, has passed on the stop before


def send_last_stops(send_stop: Callable[[], object]) -> None:
    """Calls `send_stop` a few times over, with a short pause after each."""
    for _ in range(LAST_STOPS):
        send_stop()
        time.sleep(LAST_STOP_PERIOD)
