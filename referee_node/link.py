"""The team's TCP link to the game controller."""

import math
import socket
from collections.abc import Sequence
from typing import NamedTuple

from soccer_core.league import Color
from soccer_wire import BadPacket, team
from soccer_wire.team import LinkRequest, Signer

_TIMEOUT = 3.0  # for a connection or a reply
_RETRY_PERIOD = 1.0
_PING_PERIOD = 2.0  # a pulled cable shows only when we send


class LinkTarget(NamedTuple):
    """Where and as whom we register. Any change means a new connection."""

    source: str  # names the game controller, which may be heard from several addresses
    port: int
    team_name: str
    color: Color


class TeamLink:
    """Connects, registers and reconnects by itself. It never blocks: each `poll` does what can be done at once."""

    def __init__(self, sign: Signer | None = None) -> None:
        self.host = ""  # the address that it is connected to, or tried last
        self.registered = False
        self.problem = ""
        self._target: LinkTarget | None = None
        self._socket: socket.socket | None = None
        self._sign, self._token = sign, b""
        self._greeted = False
        self._received = bytearray()
        self._requests: dict[str, LinkRequest] = {}  # by subject; each stays until it is answered
        self._asked: LinkRequest | None = None  # what the next reply answers
        self._acted_at = -math.inf

    def ask(self, request: LinkRequest) -> None:
        """Queues a request, in place of any unanswered one on the same subject."""
        self._requests[request.subject] = request

    def poll(self, target: LinkTarget | None, hosts: Sequence[str], now: float) -> str | None:
        """Moves the conversation with `target` on. Returns the reason, if a request has just been refused.

        `hosts` are the addresses that it is heard from. They are tried in turn, and one that works is kept.
        """
        if target != self._target:
            self.close()
            self._target, self.problem = target, ""
        if target is None:
            return None
        try:
            if self._socket:
                return self._exchange(self._socket, target, now)
            if hosts and now - self._acted_at >= _RETRY_PERIOD:
                self.host = hosts[(hosts.index(self.host) + 1) % len(hosts) if self.host in hosts else 0]
                self._connect(target, now)
        except (OSError, BadPacket) as error:
            self.close()
            self._acted_at = now
            cause = getattr(error, "strerror", None) or error
            self.problem = f"no team link to the game controller at {self.host}:{target.port}: {cause}"
        return None

    def close(self) -> None:
        """Drops the connection. Unanswered requests are sent again on the next one."""
        if self._socket:
            self._socket.close()
        self._socket, self._asked = None, None
        self._greeted = self.registered = False
        self._received.clear()

    def _connect(self, target: LinkTarget, now: float) -> None:
        self._socket, self._acted_at = socket.socket(), now
        self._socket.setblocking(False)
        try:
            self._socket.connect((self.host, target.port))
        except BlockingIOError:
            return  # the game controller's greeting will show that it worked

    def _exchange(self, link: socket.socket, target: LinkTarget, now: float) -> str | None:
        """Handles the next reply, if it has come, and sends what follows it. Returns the reason for a refusal."""
        reply, refusal = self._receive(link), None
        if reply and reply.token:
            self._token = reply.token
        if reply is None:
            if not self.registered or self._asked:
                if now - self._acted_at > _TIMEOUT:
                    raise TimeoutError("it does not answer")
                return None
        elif not self._greeted:
            self._greeted, self._acted_at = True, now
            link.sendall(team.encode_registration(target.team_name, target.color, self._token, self._sign))
            return None
        elif not self.registered:
            if not reply.granted:
                raise ConnectionError(f"it refuses us: {reply.reason}")
            self.registered, self.problem = True, ""
        elif self._asked:
            subject, request, self._asked = self._asked.subject, self._asked, None
            if self._requests.get(subject) == request:
                del self._requests[subject]
            refusal = None if reply.granted else f"the game controller refused the {subject}: {reply.reason}"
        self._send_next(link, now)
        return refusal

    def _send_next(self, link: socket.socket, now: float) -> None:
        if self._requests or now - self._acted_at >= _PING_PERIOD:
            self._asked, self._acted_at = next(iter(self._requests.values()), LinkRequest()), now
            link.sendall(team.encode_request(self._asked, self._token, self._sign))

    def _receive(self, link: socket.socket) -> team.Reply | None:
        """Returns the next whole reply. It reads only when none is waiting, so that the buffer stays small."""
        if reply := team.take_reply(self._received):
            return reply
        try:
            data = link.recv(4096)
        except BlockingIOError:
            return None
        if not data:
            raise ConnectionError("it hung up")
        self._received += data
        return team.take_reply(self._received)
