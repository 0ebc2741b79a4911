"""The TCP link, against a stand-in for the game controller."""

import select
import socket

import pytest
from league.packets import fields, message

from referee_node.link import LinkTarget, TeamLink
from soccer_core.league import Color
from soccer_wire import team


class Controller:
    def __init__(self, server):
        self.server, self.connection = server, None
        self.link, self.now, self.refusals = TeamLink(), 0.0, []
        self.target = LinkTarget(*server.getsockname(), "Us", Color.BLUE)

    def poll_until(self, condition):
        for _ in range(2000):
            self.now += 0.01
            self.refusals += filter(None, [self.link.poll(self.target, self.now)])
            if condition():
                return
        pytest.fail("the link never got there")

    def accept(self):
        self.poll_until(lambda: select.select([self.server], [], [], 0.001)[0])
        if self.connection:
            self.connection.close()
        self.connection = self.server.accept()[0]
        self.reply()
        return self.request()

    def request(self):
        self.poll_until(lambda: select.select([self.connection], [], [], 0.001)[0])
        return fields(self.connection.recv(100)[1:])

    def reply(self, status=1, reason=b""):
        self.connection.sendall(message({1: {1: {1: status, 2: reason}}})[1:])


@pytest.fixture
def controller():
    with socket.create_server(("127.0.0.1", 0)) as server:
        controller = Controller(server)
        assert controller.accept() == {1: b"Us", 3: 2}
        yield controller
        controller.link.close()
        controller.connection.close()


def test_requests_go_one_at_a_time_and_a_refusal_is_told(controller):
    controller.link.ask("keeper change", team.keeper_request(0))
    controller.link.ask("substitution", team.substitution_request(True))
    controller.reply()
    assert controller.request() == {2: 0} and controller.link.registered
    controller.reply(2, b"ball is in play")
    assert controller.request() == {4: 1}
    controller.reply()
    assert controller.request() == {5: 1}
    assert controller.refusals == ["the game controller refused the keeper change: ball is in play"]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (lambda controller: controller.connection.close(), "hung up"),
        (lambda controller: controller.reply(2, b"unknown team"), "refuses us: unknown team"),
        (lambda controller: controller.connection.sendall(b"\xff" * 9), "overlong"),
        (lambda controller: None, "does not answer"),
    ],
)
def test_after_any_fault_the_link_registers_again_and_keeps_its_request(controller, fault, cause):
    controller.link.ask("substitution", team.substitution_request(True))
    fault(controller)
    assert controller.accept() == {1: b"Us", 3: 2}
    assert cause in controller.link.problem
    controller.reply()
    assert controller.request() == {4: 1} and not controller.link.problem
