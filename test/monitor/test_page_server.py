"""The web server, over real sockets on loopback."""

import asyncio
import json
import queue
import socket
from concurrent.futures import Future
from pathlib import Path

import aiohttp
import pytest

import monitor_node
from monitor_node import requests
from monitor_node.requests import Audience, BadRequest
from monitor_node.server import MAX_VIEWERS, WINDOW, Server
from rigs.graph.isolation import free_port
from soccer_core.settings import BadInput


class Site:
    """A running server, and all that it has told its node."""

    def __init__(self):
        self.port = free_port(socket.SOCK_STREAM)
        self.events = queue.Queue()
        self.server = Server("127.0.0.1", self.port, self._tell)
        self.url = self.server.url

    def _tell(self, event):
        self.events.put(event)
        done = Future()
        done.set_result(None)
        return done

    def visit(self, errand):
        async def in_session():
            async with aiohttp.ClientSession(self.url) as session:
                return await asyncio.wait_for(errand(session), 20)

        return asyncio.run(in_session())

    def get(self, path, **headers):
        async def errand(session):
            async with session.get(path, headers=headers) as response:
                await response.read()
                return response

        return self.visit(errand)

    async def told(self):
        return await asyncio.to_thread(self.events.get, timeout=10)


@pytest.fixture
def site():
    site = Site()
    site.server.start()
    yield site
    site.server.close()


def test_every_file_of_the_page_is_served_under_a_strict_policy(site):
    for file in Path(monitor_node.__file__).with_name("web").iterdir():
        response = site.get(f"/{file.name}")
        assert response.status == 200
        assert response.headers["Content-Security-Policy"].startswith("default-src 'none'")
        assert "unsafe" not in response.headers["Content-Security-Policy"]
    assert site.get("/").content_type == "text/html"


@pytest.mark.parametrize("path", ["/server.py", "/..%2Fserver.py", "/web/index.html", "/%00"])
def test_nothing_else_is_served(site, path):
    assert site.get(path).status == 404


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:9000", 200),  # through an SSH tunnel
        ("[::1]:8090", 200),
        ("192.0.2.7:8090", 200),
        ("rebound.example:8090", 403),
        ("localhost.rebound.example", 403),
        ("127.0.0.1.rebound.example:8090", 403),
    ],
)
def test_only_an_address_or_our_own_name_will_do_as_the_host_header(site, host, status):
    assert site.get("/", Host=host).status == status


@pytest.mark.parametrize("origin", ["http://other.example", "null", "http://127.0.0.1:1", "http://127.0.0.1"])
def test_another_origin_gets_no_socket(site, origin):
    with pytest.raises(aiohttp.WSServerHandshakeError, match="403"):
        site.visit(lambda session: session.ws_connect("/live", origin=origin))
    assert site.events.empty()


def test_a_taken_port_is_named(site):
    with pytest.raises(BadInput, match=rf"port {site.port} is taken.*web_port:="):
        Server("127.0.0.1", site.port, print)


def test_a_bad_message_is_reported_and_the_stop_still_works(site):
    async def errand(session):
        link = await session.ws_connect("/live", origin=site.url)
        await link.send_str("{")
        await link.send_bytes(b"\0")
        await link.send_json({"do": "stop", "held": True})
        return [await site.told() for _ in range(4)]

    arrival, *bad, stop = site.visit(errand)
    assert arrival == Audience(1)
    assert [type(each) for each in bad] == [BadRequest, BadRequest]
    assert type(stop) is requests.StopRequest and stop.held


def test_a_page_that_goes_while_it_drives_stops_its_robot(site):
    async def errand(session):
        link = await session.ws_connect("/live")
        await link.send_json(
            {"do": "drive", "id": 3, "x": 1, "y": 0, "spin": 0, "kick": 0, "chip": False, "dribble": True}
        )
        await link.close()
        return [await site.told() for _ in range(4)]

    _, driving, stopping, leaving = site.visit(errand)
    assert driving.velocity.x == 1 and stopping == requests.DriveByHand(3) and leaving == Audience(0)


def test_an_oversized_message_ends_the_link(site):
    async def errand(session):
        link = await session.ws_connect("/live")
        await link.send_str(" " * (requests.MAX_BYTES + 1))
        return await link.receive()

    assert site.visit(errand).data == aiohttp.WSCloseCode.MESSAGE_TOO_BIG


def test_viewers_are_limited(site):
    async def errand(session):
        links = [await session.ws_connect("/live") for _ in range(MAX_VIEWERS)]
        with pytest.raises(aiohttp.WSServerHandshakeError, match="503"):
            await session.ws_connect("/live")
        assert not any(link.closed for link in links)

    site.visit(errand)


def test_each_viewer_gets_its_own_layers_and_the_node_hears_of_all(site):
    async def errand(session):
        links = {}
        for layer in ("routes", "zones"):
            links[layer] = await session.ws_connect("/live")
            await links[layer].send_json({"do": "watch", "layers": [layer]})
            audience = [await site.told(), await site.told()][-1]
        assert audience == Audience(2, frozenset({"routes", "zones"}))

        site.server.show({"layer/routes": "1", "layer/zones": "2"})
        assert await links["routes"].receive_json() == {"layer/routes": 1}
        assert await links["zones"].receive_json() == {"layer/zones": 2}
        await links["zones"].close()
        assert await site.told() == Audience(1, frozenset({"routes"}))

    site.visit(errand)


def test_a_stalled_viewer_holds_up_nobody_and_then_gets_only_the_newest_frame(site):
    async def errand(session):
        stalled, keen = await session.ws_connect("/live"), await session.ws_connect("/live")
        for frame in range(100):
            site.server.show({"world": json.dumps(frame)})
            while await keen.receive_json() != {"world": frame}:
                await keen.send_json({"do": "next"})
            await keen.send_json({"do": "next"})
        await stalled.send_json({"do": "next"})
        return [(await stalled.receive_json())["world"] for _ in range(WINDOW + 1)]

    *early, newest = site.visit(errand)
    assert max(early) < WINDOW and newest == 99
