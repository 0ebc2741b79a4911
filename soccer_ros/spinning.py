"""Running nodes. Every callback of a process runs on one thread, so nodes need no locks."""

import functools
import inspect
import select
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from typing import Any, NoReturn, Protocol

import rclpy
from rclpy.clock import Clock, ClockType
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions

from soccer_core import heap
from soccer_core.settings import BadInput
from soccer_ros.processes import BAD_INPUT

try:
    from rclpy.experimental import EventsExecutor as Executor  # a sixth of the delay for each message
except ImportError:  # Jazzy before rclpy 7.1.4
    from rclpy.executors import SingleThreadedExecutor as Executor

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


class _Stopped(BaseException):
    """Carries the number of the signal."""


class Readable(Protocol):
    def fileno(self) -> int: ...


def run(*node_classes: Callable[[], Node], arguments: list[str] | None = None) -> None:
    """Spins until a signal comes. Each node's `destroy_node` can still publish, and so tell robots to stop.

    The exit status is 0 after SIGINT, 128 plus its number after another signal, and 2 after BadInput.
    """
    for number in STOP_SIGNALS:
        signal.signal(number, _stop)
    try:
        _spin(node_classes, arguments)
    except BadInput as error:
        print(f"soccer: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except _Stopped as stopped:
        # To die of the signal itself would leave DDS's shared memory behind.
        if (received := stopped.args[0]) != signal.SIGINT:
            sys.exit(128 + received)


def _stop(received: int, _frame: object) -> NoReturn:
    for number in STOP_SIGNALS:  # Ctrl-C comes twice under `ros2 launch`, and must not cut the farewell short
        signal.signal(number, signal.SIG_IGN)
    raise _Stopped(received)


def _spin(node_classes: tuple[Callable[[], Node], ...], arguments: list[str] | None) -> None:
    with ExitStack() as cleanup:
        rclpy.init(args=arguments, signal_handler_options=SignalHandlerOptions.NO)
        cleanup.callback(rclpy.try_shutdown)
        executor = Executor()
        for node_class in node_classes:
            node = node_class()
            cleanup.callback(node.destroy_node)
            executor.add_node(node)
        heap.settle()
        # Signals interrupt only the main thread. It just waits, so that no callback is ever left half done.
        spinner = cleanup.enter_context(ThreadPoolExecutor(1, "spin"))
        stopping = rclpy.Future()
        cleanup.callback(stopping.set_result, True)
        while True:  # in the PyPI build, spinning with no timeout burns a core and fires no timer
            spinner.submit(executor.spin_until_future_complete, stopping, 3600.0).result()


def every(node: Node, period: float, callback: Callable[[], object]) -> Any:
    """A timer on the monotonic clock. rclpy's own follows the wall clock, which jumps when a Pi learns the time."""
    tick: Any = functools.partial(callback)
    tick.__signature__ = inspect.Signature()  # the executor asks at every tick, and working it out is slow
    return node.create_timer(period, tick, clock=Clock(clock_type=ClockType.STEADY_TIME))


class Watch:
    """Calls back, on the node's own thread, whenever a socket or a port has something to read.

    It calls again for as long as anything is left, with other callbacks in between, so read a bounded amount each
    time. Cancel it before closing the file.
    """

    def __init__(self, node: Node, file: Readable, callback: Callable[[], object]) -> None:
        self._node, self._callback = node, callback
        self._cancelled = False
        self._served = threading.Semaphore(0)
        self._poll = select.poll()
        self._poll.register(file, select.POLLIN)
        self._starter = every(node, 0.001, self._start)  # a node has no executor until it spins

    def cancel(self) -> None:
        self._cancelled = True

    def _start(self) -> None:
        self._starter.cancel()
        threading.Thread(target=self._wait, args=[self._node.executor], name="watch", daemon=True).start()

    def _wait(self, executor: Any) -> None:
        while not self._cancelled:
            if self._poll.poll(500):
                executor.create_task(self._serve)
                self._served.acquire()

    def _serve(self) -> None:
        if not self._cancelled:
            self._callback()
        self._served.release()
