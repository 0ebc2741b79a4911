"""Ports and ROS domains that nobody else has, so that live tests and benchmarks can run side by side."""

import socket
from collections.abc import Iterator
from contextlib import contextmanager


def free_port(kind: socket.SocketKind = socket.SOCK_DGRAM) -> int:
    """Returns a loopback port that is not in use."""
    with socket.socket(socket.AF_INET, kind) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def own_domain() -> Iterator[int]:
    """Yields a ROS domain that no other test or benchmark on this machine has."""
    for domain in range(40, 100):  # their DDS ports lie above the league's and below Linux's ephemeral ones
        with socket.socket(socket.AF_UNIX) as claim:
            try:
                claim.bind(f"\0soccer-domain-{domain}")  # an abstract name, which the kernel frees however we end
            except OSError:
                continue
            yield domain
            return
    raise RuntimeError("every ROS domain is taken")
