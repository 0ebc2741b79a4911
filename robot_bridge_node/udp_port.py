"""A UDP socket that a link can use in place of a serial port."""

from urllib.parse import urlsplit

from robot_bridge_node.port import Port
from soccer_core.settings import BadInput
from soccer_wire import udp


class UdpPort:
    """Sends each packet as one datagram, and receives what comes back to the same socket. It never blocks."""

    problem = ""
    waiting = 0

    def __init__(self, address: tuple[str, int] | None = None) -> None:
        self.address = address  # while it is None, packets are thrown away
        self.socket = udp.sender()

    @property
    def name(self) -> str:
        """The address, as HOST:PORT."""
        return f"{self.address[0]}:{self.address[1]}" if self.address else ""

    def receive(self, now: float) -> list[bytes]:
        """Returns the datagrams that have arrived."""
        return [datagram.data for datagram in udp.drain(self.socket)]

    def write(self, data: bytes) -> bool:
        """Sends one datagram, and returns whether the network took it."""
        return self.address is not None and udp.send(self.socket, data, self.address)

    def close(self) -> None:
        """Closes the socket."""
        self.socket.close()


def open_port(name: str, baud: int) -> Port | UdpPort:
    """Returns a UDP port for a name such as udp://10.0.0.2:5000, and a serial port for any other. Raises BadInput."""
    if not name.lower().startswith("udp:"):
        return Port(name, baud)
    try:
        parts = urlsplit(name)
        host, number = parts.hostname, parts.port
    except ValueError:
        host = number = None
    if not (host and number):
        raise BadInput(f"port must be a serial port, or udp://HOST:PORT with a port from 1 to 65535, not {name!r}")
    return UdpPort((udp.resolve(host), number))
