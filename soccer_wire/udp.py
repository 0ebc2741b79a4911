"""Non-blocking UDP sockets for the league's streams, on Linux. An interface goes by name or by address."""

import ipaddress
import socket
import struct
import time
from typing import NamedTuple

import psutil

from soccer_core.settings import BadInput

LOOPBACK = "127.0.0.1"
MAX_BATCH = 512  # datagrams taken in one go, so that a flood cannot hold a node for ever

_IP_MULTICAST_ALL, _SO_TIMESTAMP = 49, 29  # Linux's numbers, which Python does not name
_TIMEVAL = struct.Struct("@ll")
_STAMP_SPACE = socket.CMSG_SPACE(_TIMEVAL.size)


class Datagram(NamedTuple):
    """One packet, and where and when it came."""

    data: bytes
    sender: tuple[str, int]
    time: float  # of its arrival at the machine, on our monotonic clock


def interfaces() -> dict[str, str]:
    """The IPv4 address of each interface that has one, by name."""
    found = psutil.net_if_addrs().items()
    return {
        name: each.address for name, addresses in found for each in addresses[::-1] if each.family == socket.AF_INET
    }


def interface_address(interface: str) -> str:
    """Raises BadInput, with the interfaces that there are."""
    known = interfaces()
    if interface not in known and interface not in known.values():
        listed = ", ".join(f"{name} ({address})" for name, address in known.items())
        raise BadInput(f"no interface {interface!r} with an IPv4 address; there are {listed}")
    return known.get(interface, interface)


def resolve(address: str) -> str:
    """The dotted form of an address or a host name. Raises BadInput."""
    try:
        return socket.gethostbyname(address)
    except (OSError, ValueError):
        raise BadInput(f"{address!r} is neither an IPv4 address nor a known host") from None


def is_group(address: str) -> bool:
    """Only what is sent to a multicast group can be heard by several programs. Raises BadInput."""
    return ipaddress.ip_address(resolve(address)).is_multicast


def describe(address: str, port: int, interface: str = "") -> str:
    return f"{address}:{port} through {interface or 'any interface'}"


def listen(address: str, port: int, interface: str = "") -> socket.socket:
    """Receives what is sent to `address`. Raises BadInput.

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


def sender(interface: str = "") -> socket.socket:
    """Sends, and receives the answers. Multicast leaves by `interface`, and on loopback it stays on the machine."""
    address = interface_address(interface) if interface else None
    outlet = _socket()
    if address:
        outlet.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(address))
        if ipaddress.ip_address(address).is_loopback:
            outlet.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, 0)
    return outlet


def send(outlet: socket.socket, data: bytes, to: tuple[str, int]) -> bool:
    """False if the network would not take it: a pulled cable must not stop a node."""
    try:
        outlet.sendto(data, to)
    except OSError:
        return False
    return True


def drain(source: socket.socket) -> list[Datagram]:
    """All that is waiting, oldest first."""
    datagrams = []
    for _ in range(MAX_BATCH):
        try:
            data, stamps, _, origin = source.recvmsg(65536, _STAMP_SPACE)
        except OSError:
            break
        waited = 0.0
        if stamps:
            seconds, microseconds = _TIMEVAL.unpack(stamps[0][2])
            waited = max(time.time() - seconds - microseconds * 1e-6, 0.0)
        datagrams.append(Datagram(data, origin, time.monotonic() - waited))
    return datagrams


def _socket() -> socket.socket:
    new = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    new.setblocking(False)
    new.setsockopt(socket.SOL_SOCKET, _SO_TIMESTAMP, 1)
    return new


def _indices(interface: str) -> list[int]:
    """An interface with no address yet is joined too, so that its cable may be plugged in later."""
    indices, addresses = {name: index for index, name in socket.if_nameindex()}, interfaces()
    if not interface:
        return [indices[name] for name in sorted(indices, key=lambda name: name not in addresses)]
    if interface not in indices:
        address = interface_address(interface)
        interface = next(name for name in addresses if addresses[name] == address).partition(":")[0]
    return [indices[interface]]


def _join(listener: socket.socket, group: str, indices: list[int]) -> None:
    """Linux allows a socket 20 groups, so one interface that refuses is no failure while another agrees."""
    errors = []
    for index in indices:
        try:
            membership = struct.pack("@4s4xi", socket.inet_aton(group), index)
            listener.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
        except OSError as error:
            errors.append(error)
    if errors and len(errors) == len(indices):
        raise errors[0]
