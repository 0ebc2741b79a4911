"""Runs a function in a process of its own, whose network has nothing but loopback and whose children end with it."""

import ctypes
import fcntl
import multiprocessing
import os
import signal
import socket
import struct
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import TypeVar

import psutil

from soccer_core.files import warn
from soccer_core.settings import BadInput

T = TypeVar("T")

GRACE = 5.0  # s between asking the programs to end and killing them
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
EXPOSED = "the league's programs send to every network, where a real field would obey them"

# Linux's numbers and structures, which Python 3.10 does not name.
_CLONE_NEWUSER, _CLONE_NEWNET = 0x10000000, 0x40000000
_PR_SET_PDEATHSIG, _PR_SET_CHILD_SUBREAPER = 1, 36
_SIOCADDRT, _SIOCSIFFLAGS = 0x890B, 0x8914
_IFF_UP, _IFF_MULTICAST, _RTF_UP = 0x1, 0x1000, 0x1
_IFREQ, _SOCKADDR_IN, _RTENTRY = "@16sH22x", "@H2x4s8x", "@L16s16s16sHhLPhPLLH0L"
_libc = ctypes.CDLL(None, use_errno=True)


def run_isolated(work: Callable[[], T], allow_network: bool = False) -> T:
    """Returns what `work` returns in a new network namespace, after ending every process that it started.

    Where no namespace can be made it raises BadInput, or with `allow_network` warns and goes on. Ctrl-C, and the
    caller's death, reach `work` as SIGTERM.
    """
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_run_child, args=(work, allow_network, sender))
    child.start()
    sender.close()
    handlers = {number: signal.signal(number, lambda *_: child.terminate()) for number in STOP_SIGNALS}
    try:
        result = receiver.recv()
    except EOFError:
        result = BadInput("the scrimmage's process ended with no result")
    finally:
        child.join()
        receiver.close()
        for number, handler in handlers.items():
            signal.signal(number, handler)
    if isinstance(result, BadInput):
        raise result
    return result


def end_with_parent() -> None:
    """Has Linux send this process SIGTERM when its parent dies, even of SIGKILL."""
    _libc.prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)


def enter_namespace() -> None:
    """Moves this process to a new network namespace, with loopback up and multicast routed to it. Raises OSError.

    Only root may make one directly. Anybody else first needs a user namespace, in which they keep their own id.
    """
    user, group = os.geteuid(), os.getegid()
    if _libc.unshare(_CLONE_NEWNET):
        if _libc.unshare(_CLONE_NEWUSER | _CLONE_NEWNET):
            raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
        for name, text in {"setgroups": "deny", "uid_map": f"{user} {user} 1", "gid_map": f"{group} {group} 1"}.items():
            Path("/proc/self", name).write_text(text)
    device = ctypes.create_string_buffer(b"lo")
    groups, gateway, mask = (
        struct.pack(_SOCKADDR_IN, socket.AF_INET, socket.inet_aton(address))
        for address in ("224.0.0.0", "0.0.0.0", "240.0.0.0")
    )
    route = struct.pack(_RTENTRY, 0, groups, gateway, mask, _RTF_UP, 0, 0, 0, 0, ctypes.addressof(device), 0, 0, 0)
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as handle:
        fcntl.ioctl(handle, _SIOCSIFFLAGS, struct.pack(_IFREQ, b"lo", _IFF_UP | _IFF_MULTICAST))
        fcntl.ioctl(handle, _SIOCADDRT, route)


def _run_child(work: Callable[[], object], allow_network: bool, sender: Connection) -> None:
    end_with_parent()
    _libc.prctl(_PR_SET_CHILD_SUBREAPER, 1)  # so that a program which detaches itself is still our descendant
    try:
        _isolate(allow_network)
        result = work()
    except BadInput as error:
        result = error
    finally:
        _end_descendants()
    with suppress(BrokenPipeError):
        sender.send(result)


def _isolate(allow_network: bool) -> None:
    try:
        enter_namespace()
    except OSError as error:
        problem = f"cannot make a network namespace ({error.strerror}), and without one {EXPOSED}"
        if not allow_network:
            raise BadInput(f"{problem}; allow user namespaces, or go offline and add --allow-network") from None
        warn(problem)


def _end_descendants() -> None:
    """Asks all descendants to end, and kills those that have not after `GRACE`."""
    number = signal.SIGTERM
    while descendants := psutil.Process().children(recursive=True):
        for each in descendants:
            with suppress(psutil.Error):
                each.send_signal(number)
        _, alive = psutil.wait_procs(descendants, GRACE)
        if alive and number is signal.SIGKILL:
            warn(f"cannot end the processes {', '.join(str(each.pid) for each in alive)}")
            return
        number = signal.SIGKILL
