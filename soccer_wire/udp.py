"""Non-blocking UDP sockets for the league's streams, on Linux. An interface goes by name or by address."""

import ipaddress
import os
import socket
import struct
import time
from contextlib import suppress
from typing import NamedTuple

import psutil

from soccer_core.settings import BadInput

LOOPBACK = "127.0.0.1"
MAX_BATCH = 512  # datagrams taken in one go, so that a flood cannot hold a node for ever
BACKLOG = 4 << 20  # bytes; the kernel grants at most its net.core.rmem_max

_MAX_DATAGRAM = 65536  # bytes
_IP_MULTICAST_ALL, _SO_TIMESTAMP = 49, 29  # Linux's numbers, which Python does not name
_TIMEVAL = struct.Struct("@ll")
_STAMP_SPACE = socket.CMSG_SPACE(_TIMEVAL.size)


class Datagram(NamedTuple):
    """Holds one packet, with its sender and its time of arrival."""

    data: bytes
    sender: tuple[str, int]
    time: float  # of its arrival at the machine, on our monotonic clock


def interfaces() -> dict[str, str]:
    """Returns the IPv4 address of each interface that has one, by name."""
    found = psutil.net_if_addrs().items()
    return {
        name: each.address for name, addresses in found for each in addresses[::-1] if each.family == socket.AF_INET
    }


def interface_address(interface: str) -> str:
    """Returns the IPv4 address of an interface. Raises BadInput, which lists the interfaces that exist."""
    known = interfaces()
    if interface not in known and interface not in known.values():
        listed = ", ".join(f"{name} ({address})" for name, address in known.items())
        raise BadInput(f"no interface {interface!r} with an IPv4 address; there are {listed}")
    return known.get(interface, interface)


def resolve(address: str) -> str:
    """Returns the dotted form of an address or a host name. Raises BadInput."""
    try:
        return socket.gethostbyname(address)
    except (OSError, ValueError):
        raise BadInput(f"{address!r} is neither an IPv4 address nor a known host") from None


def is_group(address: str) -> bool:
    """Returns whether `address` is a multicast group, which several programs can listen to. Raises BadInput."""
    return ipaddress.ip_address(resolve(address)).is_multicast


def describe(address: str, port: int, interface: str = "") -> str:
    """Returns an address, port and interface as words for a message."""
    return f"{address}:{port} through {interface or 'any interface'}"


def listen(address: str, port: int, interface: str = "") -> socket.socket:
    """Returns a socket that receives what is sent to `address`. Raises BadInput.

    A multicast group is joined on `interface`, or on all if none is named, and its port is shared with other programs.
    """
    address = resolve(address)
    shared = is_group(address)
    joins = _indices(interface) if shared else []
    listener = _socket()
    try:
        if shared:
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEPORT, 1)
            listener.setsockopt(socket.IPPROTO_IP, _IP_MULTICAST_ALL, 0)  # not what others joined elsewhere
        listener.bind((address, port))
        _join(listener, address, joins)
    except OSError as error:
        listener.close()
        raise BadInput(f"cannot listen on {describe(address, port, interface)}: {error.strerror}") from None
    return listener


def keep_backlogs() -> None:
    """Makes each UDP socket of this process keep seconds of packets while the process is stalled, as a recorder must.

    That includes DDS's own sockets, which take no size from a profile when discovery is kept to this machine.
    """
    ours = (each for each in psutil.net_connections("udp4") if each.pid == os.getpid())
    for each in ours:
        with suppress(OSError), socket.fromfd(each.fd, each.family, each.type) as copy:  # it may have been closed
            copy.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, BACKLOG)


def sender(interface: str = "") -> socket.socket:
    """Returns a socket that sends, and receives the replies.

    Multicast leaves by `interface`. If that is loopback, it stays on the machine.
    """
    address = interface_address(interface) if interface else None
    outlet = _socket()
    if address:
        outlet.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(address))
        if ipaddress.ip_address(address).is_loopback:
            outlet.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, 0)
    return outlet


def send(outlet: socket.socket, data: bytes, to: tuple[str, int]) -> bool:
    """Sends a packet, and returns whether the network took it. A pulled cable must not stop a node."""
    try:
        outlet.sendto(data, to)
    except OSError:
        return False
    return True


def drain(source: socket.socket) -> list[Datagram]:
    """Returns the waiting datagrams, oldest first, up to MAX_BATCH of them."""
    datagrams = []
    for _ in range(MAX_BATCH):
        try:
            data, stamps, _, origin = source.recvmsg(_MAX_DATAGRAM, _STAMP_SPACE)
        except OSError:
            break
        waited = 0.0
        if stamps:
            seconds, microseconds = _TIMEVAL.unpack(stamps[0][2])
            waited = max(time.time() - seconds - microseconds * 1e-6, 0.0)
        datagrams.append(Datagram(data, origin, time.monotonic() - waited))
    return datagrams


def _socket() -> socket.socket:
    """Returns a non-blocking socket whose datagrams the kernel stamps on arrival."""
    new = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    new.setblocking(False)
    new.setsockopt(socket.SOL_SOCKET, _SO_TIMESTAMP, 1)
    return new


def _indices(interface: str) -> list[int]:
    """Returns the index of the named interface, or those of all interfaces.

    One with no address yet is included, so that its cable may be plugged in later.
    """
    indices, addresses = {name: index for index, name in socket.if_nameindex()}, interfaces()
    if not interface:
        return [indices[name] for name in sorted(indices, key=lambda name: name not in addresses)]
    if interface not in indices:
        address = interface_address(interface)
        interface = next(name for name in addresses if addresses[name] == address).partition(":")[0]
    return [indices[interface]]


def _join(listener: socket.socket, group: str, indices: list[int]) -> None:
    """Joins the multicast group on each interface. Raises OSError only if all refuse.

    Linux allows a socket 20 memberships, so on a machine with many interfaces some must fail.
    """
    errors = []
    for index in indices:
        try:
            membership = struct.pack("@4s4xi", socket.inet_aton(group), index)
            listener.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
        except OSError as error:
            errors.append(error)
    if errors and len(errors) == len(indices):
        raise errors[0]
