"""Serves the page and its WebSocket, on a thread of its own, so that no browser can hold up the node."""

import asyncio
import errno
import ipaddress
import json
import os
import socket
import threading
from collections.abc import Awaitable, Callable
from concurrent.futures import Future
from pathlib import Path

from aiohttp import WSMsgType, web

from monitor_node import requests
from monitor_node.requests import Audience, BadRequest, DriveByHand, Panel, ServerEvent
from soccer_core.settings import BadInput

MAX_VIEWERS = 32
WINDOW = 4  # updates that may be on their way to one viewer
HEARTBEAT = 10.0  # s between two pings to a page

Texts = dict[str, str]  # JSON by channel

TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-cache",
}


class _Viewer:
    """One page. It is owed only the newest text of each channel, so a slow one costs no memory and sees no old news."""

    def __init__(self, link: web.WebSocketResponse) -> None:
        self.link = link
        self.layers: frozenset[str] = frozenset()
        self.panels: frozenset[Panel] = frozenset()
        self.driven: int | None = None  # the robot that this page last told to move
        self._owed: Texts = {}
        self._credit = WINDOW
        self._changed = asyncio.Event()

    def offer(self, texts: Texts) -> None:
        """Queues those of the texts that this page watches."""
        for channel, text in texts.items():
            kind, _, name = channel.partition("/")
            if not name or name in (self.layers if kind == "layer" else self.panels):
                self._owed[channel] = text
        self._changed.set()

    def grant(self) -> None:
        """Allows one more update, since the page has finished with one."""
        self._credit = min(self._credit + 1, WINDOW)
        self._changed.set()

    async def feed(self) -> None:
        """Sends what is owed whenever the page allows it, until the link ends."""
        while await self._changed.wait():
            self._changed.clear()
            if self._owed and self._credit:
                members = ",".join(f"{json.dumps(channel)}:{text}" for channel, text in self._owed.items())
                self._owed, self._credit = {}, self._credit - 1
                try:
                    await self.link.send_str(f"{{{members}}}")
                except ConnectionError:
                    return


class Server:
    """Hands each event to `tell`, on the server's thread. A page is not read again until the future is done.

    The future's result, if it has one, goes to that page alone.
    """

    def __init__(self, address: str, port: int, tell: Callable[[ServerEvent], Future[Texts | None]]) -> None:
        """Takes the port at once. Raises BadInput."""
        self._socket = _listen(address, port)
        self._tell = tell
        host = socket.gethostname().lower()
        self._names = {"localhost", address.lower(), host, f"{host}.local"}
        self.url = _url(self._socket, host)
        self._files = {file.name: file for file in Path(__file__).with_name("web").iterdir() if file.suffix in TYPES}
        self._viewers: set[_Viewer] = set()
        self._newest: Texts = {}
        self._loop = asyncio.new_event_loop()
        self._closing = asyncio.Event()
        self._thread = threading.Thread(target=lambda: self._loop.run_until_complete(self._run()), daemon=True)

    def start(self) -> None:
        """Begins to serve."""
        self._thread.start()

    def close(self) -> None:
        """Ends every link, and frees the port."""
        if self._thread.is_alive():
            self._loop.call_soon_threadsafe(self._closing.set)
            self._thread.join()
        self._loop.close()
        self._socket.close()

    def show(self, texts: Texts) -> None:
        """Gives the newest JSON of some channels to every page, now and on its arrival. Never waits."""
        self._loop.call_soon_threadsafe(self._broadcast, texts, True)

    def notify(self, texts: Texts) -> None:
        """Gives JSON to the pages that are open now, and to no later one."""
        self._loop.call_soon_threadsafe(self._broadcast, texts, False)

    def _broadcast(self, texts: Texts, keep: bool) -> None:
        if keep:
            self._newest |= texts
        for viewer in self._viewers:
            viewer.offer(texts)

    async def _run(self) -> None:
        application = web.Application(middlewares=[self._guard])
        application.add_routes([web.get("/live", self._live), web.get("/", self._file), web.get("/{name}", self._file)])
        runner = web.AppRunner(application, access_log=None, shutdown_timeout=0.1)
        await runner.setup()
        await web.SockSite(runner, self._socket).start()
        await self._closing.wait()
        await runner.cleanup()

    @web.middleware
    async def _guard(
        self, request: web.Request, handler: Callable[[web.Request], Awaitable[web.StreamResponse]]
    ) -> web.StreamResponse:
        """Refuses another site's script, which shows in its Origin or, after DNS rebinding, in its Host."""
        host = request.headers.get("Host", "").lower()
        name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
        if name not in self._names and not _is_address(name):
            raise web.HTTPForbidden(text="Open this page by the machine's address or its own name.")
        if request.headers.get("Origin", f"http://{host}").lower() != f"http://{host}":
            raise web.HTTPForbidden(text="Other sites may not use this page.")
        return await handler(request)

    async def _file(self, request: web.Request) -> web.Response:
        if (file := self._files.get(request.match_info.get("name", "index.html"))) is None:
            raise web.HTTPNotFound
        return web.Response(body=file.read_bytes(), content_type=TYPES[file.suffix], charset="utf-8", headers=HEADERS)

    async def _live(self, request: web.Request) -> web.WebSocketResponse:
        if len(self._viewers) >= MAX_VIEWERS:
            raise web.HTTPServiceUnavailable(text=f"There are {MAX_VIEWERS} viewers already.")
        viewer = _Viewer(web.WebSocketResponse(heartbeat=HEARTBEAT, max_msg_size=requests.MAX_BYTES, compress=False))
        await viewer.link.prepare(request)
        self._viewers.add(viewer)
        feeding = asyncio.create_task(viewer.feed())
        try:
            await self._introduce(viewer)
            async for message in viewer.link:
                await self._obey(viewer, message.data if message.type is WSMsgType.TEXT else "")
        finally:
            feeding.cancel()
            self._viewers.remove(viewer)
            if viewer.driven is not None:
                self._tell(DriveByHand(viewer.driven))
            self._tell(self._audience())
        return viewer.link

    async def _obey(self, viewer: _Viewer, text: str) -> None:
        try:
            request = requests.parse(text)
        except BadRequest as error:
            await asyncio.wrap_future(self._tell(error))
            return
        if isinstance(request, requests.Next):
            viewer.grant()
        elif isinstance(request, requests.WatchRequest):
            viewer.layers, viewer.panels = request
            await self._introduce(viewer)
        else:
            if isinstance(request, DriveByHand):
                viewer.driven = None if request == DriveByHand(request.id) else request.id
            reply = await asyncio.wrap_future(self._tell(request))
            viewer.offer(reply or {})

    async def _introduce(self, viewer: _Viewer) -> None:
        """Gives a page the newest texts, after the node has heard of the new audience and brought them up to date."""
        await asyncio.wrap_future(self._tell(self._audience()))
        viewer.offer(self._newest)

    def _audience(self) -> Audience:
        layers = frozenset(name for viewer in self._viewers for name in viewer.layers)
        panels = frozenset(panel for viewer in self._viewers for panel in viewer.panels)
        return Audience(len(self._viewers), layers, panels)


def _listen(address: str, port: int) -> socket.socket:
    """Returns a listening socket. Raises BadInput."""
    try:
        return socket.create_server((address, port), family=socket.AF_INET6 if ":" in address else socket.AF_INET)
    except (OSError, TypeError) as error:
        number = getattr(error, "errno", None) or 0
        if number == errno.EADDRINUSE:
            advice = f"is another team running? Choose a free one, as in web_port:={port % 65535 + 1}"
            raise BadInput(f"the browser view's port {port} is taken: {advice}") from None
        reason = os.strerror(number) if number > 0 else "no such address"
        raise BadInput(f"the browser view cannot listen on {address!r}, port {port}: {reason}") from None


def _url(listener: socket.socket, own_name: str) -> str:
    address, port, *_ = listener.getsockname()
    if ipaddress.ip_address(address).is_unspecified:
        address = own_name
    return f"http://[{address}]:{port}" if ":" in address else f"http://{address}:{port}"


def _is_address(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True
