"""Runs nodes until a signal comes. A process runs one callback at a time, so nodes need no locks."""

import faulthandler
import os
import select
import signal
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, suppress
from importlib import metadata
from pathlib import Path
from typing import Any, NoReturn

import rclpy
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions

from soccer_core import heap, heartbeat
from soccer_core.settings import BadInput
from soccer_ros.events import CALLBACK_LOCK, Watch, every
from soccer_ros.processes import BAD_INPUT

try:
    from rclpy.experimental import EventsExecutor as Executor  # a sixth of the delay for each message
except ImportError:  # Jazzy before rclpy 7.1.4
    from rclpy.executors import SingleThreadedExecutor as Executor

__all__ = ["Watch", "choose_dds_profile", "every", "run"]  # Watch and every were released from here

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
PROFILE_VARIABLES = ("FASTDDS_DEFAULT_PROFILES_FILE", "FASTRTPS_DEFAULT_PROFILES_FILE")  # Fast DDS 3, and Jazzy's 2
EXIT_TIMEOUT = 10.0  # s. A node whose callback never returns then prints where it is, and exits
SPIN_TIMEOUT = 3600.0  # s. In the PyPI build, spinning with no timeout burns a core and fires no timer


class _Stopped(BaseException):
    """Carries the number of the signal that ends the process."""


def run(*node_classes: Callable[[], Node], arguments: list[str] | None = None) -> None:
    """Makes the nodes, and runs their callbacks until a signal comes.

    Each node's `destroy_node` can still publish, and so tell robots to stop. The exit status is 0 after SIGINT, 128
    plus its number after another signal, and 2 after BadInput.
    """
    faulthandler.register(heartbeat.TRACEBACK_SIGNAL)
    choose_dds_profile()
    try:
        _run(node_classes, arguments)
    except BadInput as error:
        print(f"soccer: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except _Stopped as stopped:
        # To die of the signal itself would leave DDS's shared memory behind.
        if (received := stopped.args[0]) != signal.SIGINT:
            sys.exit(128 + received)


def choose_dds_profile() -> None:
    """Points Fast DDS to our settings for one machine or for a network, unless the user has named a profile."""
    if not any(name in os.environ for name in PROFILE_VARIABLES):
        is_local = os.environ.get("ROS_AUTOMATIC_DISCOVERY_RANGE") == "LOCALHOST"
        is_local &= not os.environ.get("ROS_STATIC_PEERS")
        profile = Path(__file__).with_name("local.xml" if is_local else "wifi.xml")
        is_jazzy = metadata.version("rclpy").startswith("7.")
        os.environ[PROFILE_VARIABLES[is_jazzy]] = str(profile)


def _run(node_classes: Sequence[Callable[[], Node]], arguments: list[str] | None) -> NoReturn:
    """Raises _Stopped in the end.

    A signal interrupts start-up, which may be compiling for a minute. After that it only wakes this thread through a
    pipe. A handler that raised then could strike while a thread starts or a lock is held, or be missed by a wait.
    """
    with ExitStack() as cleanup:
        alarms, alarm = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
        signal.set_wakeup_fd(alarm)
        _on_stop_signals(_interrupt)
        rclpy.init(args=arguments, signal_handler_options=SignalHandlerOptions.NO)
        cleanup.callback(_shut_down)
        executor = Executor()
        for node_class in node_classes:
            node = node_class()
            cleanup.callback(node.destroy_node)
            executor.add_node(node)
        every(node, heartbeat.PERIOD, heartbeat.send)
        heap.settle(collect=False)
        heartbeat.send()  # start-up is over, so a hang in the very first callback is found too
        _on_stop_signals(lambda *_: None)

        stopping = rclpy.Future()
        spinning = cleanup.enter_context(ThreadPoolExecutor(1, "spin")).submit(_spin, executor, stopping)
        spinning.add_done_callback(lambda _: os.write(alarm, b"\0"))
        received = None
        while not (received in STOP_SIGNALS or spinning.done()):
            select.select([alarms], [], [])
            received = os.read(alarms, 1)[0]
        _on_stop_signals(signal.SIG_IGN)  # Python takes its own handlers away while it exits
        faulthandler.dump_traceback_later(EXIT_TIMEOUT, exit=True)
        executor.create_task(stopping.set_result, True)
        wait([spinning])
        CALLBACK_LOCK.acquire()  # for good, so that no Watch calls a node that is being destroyed
        spinning.result()  # raises what a callback raised
        raise _Stopped(received)


def _shut_down() -> None:
    """Shuts ROS down. That also destroys a node whose `__init__` raised, and its missing parts must not hide why."""
    with suppress(AttributeError):
        rclpy.try_shutdown()


def _spin(executor: Any, stopping: Any) -> None:
    while not stopping.done():
        executor.spin_until_future_complete(stopping, SPIN_TIMEOUT)


def _on_stop_signals(handler: Any) -> None:
    for number in STOP_SIGNALS:
        signal.signal(number, handler)


def _interrupt(received: int, _frame: object) -> NoReturn:
    _on_stop_signals(signal.SIG_IGN)  # Ctrl-C comes twice under `ros2 launch`, and must not cut the last stop short
    raise _Stopped(received)
