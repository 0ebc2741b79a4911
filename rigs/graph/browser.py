"""Headless Chromium, for the tests, the benchmark and the pictures of the browser view."""

import shutil
import socket
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager

from playwright.sync_api import Browser, sync_playwright

from rigs.graph.isolation import free_port
from rigs.graph.relay import COLD_START, Launched, own_ports

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
OFFLINE = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


@contextmanager
def chromium() -> Iterator[Browser]:
    if not CHROMIUM:
        raise SystemExit("This needs Chromium on PATH. Run: sudo apt install chromium")
    with sync_playwright() as playwright:
        flags = ["--disable-gpu", "--no-first-run", *OFFLINE]
        with closing(playwright.chromium.launch(executable_path=CHROMIUM, args=flags)) as browser:
            yield browser


@contextmanager
def playing(**arguments: object) -> Iterator[tuple[Launched, int]]:
    """Runs `soccer play` with these arguments on ports of its own, and gives it with the port of its page."""
    port = free_port(socket.SOCK_STREAM)
    words = (f"{name}:={value}" for name, value in (own_ports() | {"web_port": port} | arguments).items())
    with closing(Launched([sys.executable, "-m", "soccer_cli", "play", *words])) as launched:
        launched.wait_for_line("http://", timeout=COLD_START)
        yield launched, port
