"""The TCP link, against a stand-in for the game controller."""

import select
import socket

import pytest
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ed25519, padding, rsa
from league.packets import fields, message

from referee_node.link import LinkTarget, TeamLink
from referee_node.settings import RefereeSettings
from referee_node.signing import signer
from soccer_core.league import Color
from soccer_core.settings import BadInput
from soccer_wire.team import LinkRequest


class Controller:
    def __init__(self, server, sign=None):
        self.server, self.connection = server, None
        self.link, self.now, self.refusals = TeamLink(sign), 0.0, []
        self.target = LinkTarget("gc", server.getsockname()[1], "Us", Color.BLUE)
        self.hosts = ["127.0.0.1"]

    def poll_until(self, condition):
        for _ in range(2000):
            self.now += 0.01
            self.refusals += filter(None, [self.link.poll(self.target, self.hosts, self.now)])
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
        return fields(fields(b"\x0a" + self.connection.recv(1000))[1])

    def reply(self, status=1, reason=b"", token=b"first"):
        self.connection.sendall(message({1: {1: {1: status, 2: reason, 3: token}}})[1:])


@pytest.fixture
def controller():
    with socket.create_server(("127.0.0.1", 0)) as server:
        controller = Controller(server)
        assert controller.accept() == {1: b"Us", 3: 2}
        yield controller
        controller.link.close()
        controller.connection.close()


def test_requests_go_one_at_a_time_and_a_refusal_is_told(controller):
    controller.link.ask(LinkRequest(keeper=0))
    controller.link.ask(LinkRequest(substitute=True))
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
    controller.link.ask(LinkRequest(substitute=True))
    fault(controller)
    assert controller.accept() == {1: b"Us", 3: 2}
    assert cause in controller.link.problem
    controller.reply()
    assert controller.request() == {4: 1} and not controller.link.problem


def test_the_link_keeps_the_address_that_works_and_tries_the_others_in_turn(controller):
    controller.reply()
    controller.hosts = ["127.0.0.2", "127.0.0.1"]  # the stand-in listens on the second alone
    assert controller.request() == {5: 1}
    controller.connection.close()
    controller.poll_until(lambda: "127.0.0.2" in controller.link.problem)
    assert controller.accept() == {1: b"Us", 3: 2}


def pem(key, password=None):
    protection = serialization.BestAvailableEncryption(password) if password else serialization.NoEncryption()
    return key.private_bytes(serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, protection)


@pytest.fixture(scope="module")
def key():
    return rsa.generate_private_key(65537, 2048)


def test_each_message_is_signed_with_the_latest_token(key, tmp_path):
    def verified(sent, field):
        """Returns the token. Raises InvalidSignature."""
        token, signature = fields(sent[field]).values()
        unsigned = message(sent | {field: {1: token, 2: b""}})
        key.public_key().verify(signature, unsigned, padding.PKCS1v15(), hashes.SHA256())
        return token

    (tmp_path / "team.pem").write_bytes(pem(key))
    with socket.create_server(("127.0.0.1", 0)) as server:
        controller = Controller(server, signer(str(tmp_path / "team.pem")))
        assert verified(controller.accept(), 2) == b"first"
        controller.link.ask(LinkRequest(keeper=3))
        controller.reply(token=b"second")
        assert verified(request := controller.request(), 1) == b"second" and request[2] == 3
        controller.reply(2, b"not now", token=b"third")
        assert verified(controller.request(), 1) == b"third"
        controller.link.close()
        controller.connection.close()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "No such file"),
        (lambda key: pem(key, b"secret"), "has a password"),
        (lambda key: pem(key)[:400], "not a private key"),
        (lambda _: pem(ed25519.Ed25519PrivateKey.generate()), "only RSA"),
    ],
)
def test_a_bad_key_is_refused_with_its_cause(key, tmp_path, content, cause):
    if content:
        (tmp_path / "team.pem").write_bytes(content(key))
    with pytest.raises(BadInput, match=cause):
        RefereeSettings(private_key=str(tmp_path / "team.pem"))
