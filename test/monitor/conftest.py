"""A user at the page, and a look at the field that does not pass through the team."""

import base64
import io
import time

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from rigs.graph.browser import CHROMIUM, chromium
from soccer_core.field import DIVISION_B

TIMEOUT = 60.0


class User:
    """Knows the page only by what it shows. Places are in the vision frame."""

    def __init__(self, browser, port, **screen):
        self.page = browser.new_page(**screen)
        self.page.set_default_timeout(1000 * TIMEOUT)
        self.complaints = []
        self.page.on("pageerror", lambda error: self.complaints.append(error.message))
        self.page.on("console", lambda line: "WebSocket" in line.text or self.complaints.append(line.text))
        self.page.goto(f"http://127.0.0.1:{port}/")

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def sees(self, selector, text):
        expect(self.page.locator(selector)).to_contain_text(text, use_inner_text=True, timeout=1000 * TIMEOUT)

    def waits_for(self, condition):
        deadline = time.monotonic() + TIMEOUT
        while not condition():
            assert time.monotonic() < deadline
            self.page.wait_for_timeout(50)

    def pixel(self, x, y):
        self.page.evaluate("scrollTo(0, 0)")
        box, walls = self.page.locator("#field").bounding_box(), DIVISION_B.walls
        half_length, half_width = walls.max_x, walls.max_y
        if box["height"] > box["width"]:  # upright, with +x at the top
            x, y, half_length, half_width = -y, x, half_width, half_length
        scale = min(box["width"] / half_length, box["height"] / half_width) / 2
        return box["x"] + box["width"] / 2 + x * scale, box["y"] + box["height"] / 2 - y * scale

    def pixels(self):
        """Returns the field's canvas, as rows of red, green and blue."""
        url = self.page.locator("#field").evaluate("canvas => canvas.toDataURL()")
        return np.array(Image.open(io.BytesIO(base64.b64decode(url.partition(",")[2]))).convert("RGB"))

    def sees_ball_at(self, place):
        def is_orange():
            (x, y), box = self.pixel(*place), self.page.locator("#field").bounding_box()
            return tuple(self.pixels()[int(y - box["y"]), int(x - box["x"])]) == (0xFF, 0x8A, 0x2B)

        self.waits_for(is_orange)

    def drags(self, start, end):
        self.page.mouse.move(*self.pixel(*start))
        self.page.mouse.down()
        self.page.mouse.move(*self.pixel(*end))
        self.page.mouse.up()


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("no chromium on PATH")
    with chromium() as started:
        yield started


@pytest.fixture
def visit(browser):
    """Opens the page. Any error or refusal in the browser's console fails the test."""
    users = []

    def open_page(port, **screen):
        users.append(User(browser, port, **screen))
        return users[-1]

    yield open_page
    for user in users:
        user.page.close()
    assert [complaint for user in users for complaint in user.complaints] == []
