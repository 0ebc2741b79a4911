"""The auto-referee's end of the teams' TCP link, on loopback. It checks neither names nor signatures."""

import socket
from dataclasses import dataclass, field

from simulator_node.autoref.referee import AutoReferee
from soccer_core.league import Color
from soccer_core.settings import BadInput
from soccer_wire import BadPacket, team, udp

MAX_CONNECTIONS = 8  # a further one takes the place of the oldest


@dataclass
class _Session:
    color: Color | None = None  # once it has registered
    received: bytearray = field(default_factory=bytearray)


class TeamPort:
    """Passes the teams' requests on to the auto-referee. Raises BadInput if the port is taken."""

    def __init__(self, port: int, referee: AutoReferee) -> None:
        try:
            self._listener = socket.create_server((udp.LOOPBACK, port))
        except OSError as error:
            raise BadInput(f"cannot take the teams' links on TCP port {port}: {error.strerror}") from None
        self._listener.setblocking(False)
        self._referee = referee
        self._sessions: dict[socket.socket, _Session] = {}

    @property
    def sockets(self) -> list[socket.socket]:
        """The sockets to wait on."""
        return [self._listener, *self._sessions]

    def serve(self, readable: socket.socket) -> None:
        """Answers what has come on one of `sockets`. A team that hangs up or sends rubbish loses its connection."""
        link = readable
        try:
            if readable is self._listener:
                link = self._accept()
                link.sendall(team.encode_reply(team.Reply(True)))
            elif link in self._sessions:
                self._read(link, self._sessions[link])
        except (OSError, BadPacket):
            self._drop(link)

    def close(self) -> None:
        for each in self.sockets:
            each.close()

    def _accept(self) -> socket.socket:
        link, _ = self._listener.accept()
        link.setblocking(False)
        if len(self._sessions) >= MAX_CONNECTIONS:
            self._drop(next(iter(self._sessions)))
        self._sessions[link] = _Session()
        return link

    def _read(self, link: socket.socket, session: _Session) -> None:
        if not (data := link.recv(4096)):
            raise ConnectionError("it hung up")
        session.received += data
        if session.color is None and (color := team.take_registration(session.received)):
            session.color = color
            link.sendall(team.encode_reply(team.Reply(True)))
        while session.color and (request := team.take_request(session.received)):
            refusal = self._referee.request(session.color, *request)
            link.sendall(team.encode_reply(team.Reply(not refusal, refusal)))

    def _drop(self, link: socket.socket) -> None:
        if self._sessions.pop(link, None):
            link.close()
