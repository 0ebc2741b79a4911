"""Callbacks for timers and files, and the lock that keeps a process's callbacks from running at the same time."""

import inspect
import select
import threading
import time
from collections.abc import Callable
from typing import Any, NoReturn, Protocol

from rclpy.clock import Clock, ClockType
from rclpy.node import Node

CALLBACK_LOCK = threading.RLock()
AT_ONCE = 0.001  # s, for a timer that is to fire as soon as its node spins
CANCEL_PERIOD = 500  # ms between two looks at whether a Watch was cancelled


class Readable(Protocol):
    """A socket, a serial port, or anything else with a file descriptor."""

    def fileno(self) -> int:
        """Returns the file descriptor."""


def exclusive(callback: Callable[..., Any]) -> Any:
    """Returns the callback, made to hold `CALLBACK_LOCK` while it runs."""

    def locked(*arguments: Any) -> Any:
        with CALLBACK_LOCK:
            return callback(*arguments)

    return locked


def every(node: Node, period: float, callback: Callable[[], object]) -> Any:
    """Returns a timer on the monotonic clock. The default, the wall clock, jumps when a Pi learns the time."""
    tick = exclusive(callback)
    tick.__signature__ = inspect.Signature()  # the executor asks at every tick, and working it out is slow
    return node.create_timer(period, tick, clock=Clock(clock_type=ClockType.STEADY_TIME))


def repeat(node: Node, period: float, callback: Callable[[], object]) -> None:
    """Calls back periodically from a thread of its own, which wakes less often than a timer. It cannot be cancelled.

    The node's timers and subscriptions must all come from `soccer_ros`, since rclpy's own do not take the lock.
    """

    def tick_forever(_executor: Any) -> None:
        due = time.monotonic()
        while node.context.ok():
            due = max(due + period, time.monotonic())  # missed ticks are not made up for
            time.sleep(max(due - time.monotonic(), 0.0))
            with CALLBACK_LOCK:
                callback()

    _start_thread(node, tick_forever, lock_services=True)


class Watch:
    """Calls back whenever a socket or a port has something to read.

    It calls again for as long as anything is left, with other callbacks in between, so read a bounded amount each
    time. Cancel it before closing the file.

    A thread waits for the file, and hands the call to the node's executor. With `direct` that thread makes the call
    itself, which costs far less, on the same condition as `repeat`.
    """

    def __init__(self, node: Node, file: Readable, callback: Callable[[], object], *, direct: bool = False) -> None:
        self._callback, self._direct = callback, direct
        self._cancelled = False
        self._served = threading.Semaphore(0)
        self._poll = select.poll()
        self._poll.register(file, select.POLLIN)
        _start_thread(node, self._wait, lock_services=direct)

    def cancel(self) -> None:
        """Ends the calls."""
        self._cancelled = True

    def _wait(self, executor: Any) -> None:
        while not self._cancelled:
            if not self._poll.poll(CANCEL_PERIOD):
                continue
            if self._direct:
                self._serve()
            else:
                executor.create_task(self._serve_and_release)
                self._served.acquire()

    def _serve(self) -> None:
        with CALLBACK_LOCK:
            if not self._cancelled:
                self._callback()

    def _serve_and_release(self) -> None:
        self._serve()
        self._served.release()


def _start_thread(node: Node, work: Callable[[Any], None], lock_services: bool) -> None:
    """Runs `work(executor)` in a thread, once the node spins. An error in it ends the node, as in any callback."""

    def guarded(executor: Any) -> None:
        try:
            work(executor)
        except Exception as error:  # noqa: BLE001
            executor.create_task(_raise, error)

    def start() -> None:
        starter.cancel()
        for service in node.services if lock_services else ():
            service.callback = exclusive(service.callback)
        threading.Thread(target=guarded, args=[node.executor], daemon=True).start()

    starter = every(node, AT_ONCE, start)


def _raise(error: Exception) -> NoReturn:
    raise error
