"""The built-in field and the opponent, over real UDP on loopback."""

import random
import socket
import time
from contextlib import closing

import pytest

from referee_node.link import LinkTarget, TeamLink
from rigs.graph.isolation import free_port
from simulator_node.server import FieldServer
from simulator_node.settings import SimulatorNodeSettings
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color
from soccer_core.orders import Command
from soccer_core.settings import BadInput
from soccer_match.opponent import Opponent, OpponentSettings, main
from soccer_wire import referee, simulation, udp, vision
from soccer_wire.simulation import BallTeleport, Control, RobotTeleport
from soccer_wire.team import LinkRequest


@pytest.fixture
def links():
    ports = {f"{name}_port": free_port() for name in ("vision", "referee", "blue", "yellow")}
    return ports | {"vision_address": udp.LOOPBACK, "referee_address": udp.LOOPBACK}


@pytest.fixture
def server(links):
    dropped = []
    settings = SimulatorNodeSettings(preset="ideal", wait_for="yellow", control_port=free_port(), **links)
    settings.team_port = free_port(socket.SOCK_STREAM)
    with closing(FieldServer(settings, dropped.append)) as server, udp.sender() as client:
        server.dropped, server.client = dropped, client
        yield server


def serve_until(server, condition):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline
        server.wait()
        server.serve()
    return result


def ask(server, data, port="control_port"):
    server.client.sendto(data, (udp.LOOPBACK, getattr(server.simulator.settings, port)))
    return simulation.decode_answer(serve_until(server, lambda: udp.drain(server.client))[0].data)


def test_the_kickoff_waits_for_a_team(server, links):
    with udp.listen(udp.LOOPBACK, links["referee_port"]) as ear:
        assert referee.decode(serve_until(server, lambda: udp.drain(ear))[0].data).call is Call.HALT
        assert server.awaited == [Color.YELLOW]
        answer = ask(server, simulation.encode_commands([Command(2)]), "yellow_port")
        assert [robot.id for robot in answer.robots] == [2]
        serve_until(server, lambda: any(referee.decode(each.data).call is Call.STOP for each in udp.drain(ear)))


def test_a_paused_field_still_shows_teleports(server, links):
    robots = (RobotTeleport(Color.BLUE, 9, Vec(2.0, 2.0), present=True), RobotTeleport(Color.BLUE, 0, present=False))
    control = Control(BallTeleport(Vec(1.0, -1.0), Vec(2.0, 0.0)), robots, speed=0.0)
    assert not ask(server, simulation.encode_control(control)).errors
    with udp.listen(udp.LOOPBACK, links["vision_port"]) as eye:
        packets = []

        def has_seen_enough():
            packets.extend(vision.decode(each.data, 0.0) for each in udp.drain(eye))
            return len(packets) > 10 and any(packet.geometry for packet in packets)

        serve_until(server, has_seen_enough)
    camera_frame = [packet.detections for packet in packets if packet.detections][-1]
    assert camera_frame.balls[0].position == pytest.approx((1.0, -1.0))
    assert {robot.id for robot in camera_frame.blue} == {1, 2, 3, 4, 5, 9}
    ask(server, simulation.encode_control(Control(speed=1.0)))
    serve_until(server, lambda: server.simulator.truth.ball.position.x > 1.1)


def test_bad_packets_are_answered_and_counted(server):
    missing = Control(robots=(RobotTeleport(Color.BLUE, 12, Vec(0.0, 1.0)),))
    assert "no blue robot 12" in ask(server, simulation.encode_control(missing)).errors[0]
    assert "at most" in ask(server, simulation.encode_control(Control(speed=50.0))).errors[0]
    noise = random.Random(1)
    samples = {
        "blue_port": simulation.encode_commands([Command(1, Vec(1.0, 1.0), 1.0)]),
        "control_port": simulation.encode_control(Control(BallTeleport(Vec(1.0, 1.0), Vec(1.0, 1.0), 0.1, 1.0))),
    }
    for port, sample in list(samples.items()) * 200:
        ask(server, bytes(noise.randrange(256) if noise.random() < 0.1 else byte for byte in sample), port)
    assert len(server.dropped) > 50 and server.simulator.truth.ball.position.is_finite


@pytest.mark.parametrize("address", ["192.0.2.1", "255.255.255.255", "field.example"])
def test_it_refuses_to_be_heard_elsewhere(address):
    with pytest.raises(BadInput, match="sends only"):
        FieldServer(SimulatorNodeSettings(vision_address=address))


def test_the_opponent_goes_to_the_ball(server, links):
    with closing(Opponent(OpponentSettings(playbook="rush", **links))) as opponent:
        server.give(Call.FORCE_START, Vec(0.0, 0.0))

        def is_near():
            opponent.serve(timeout=0.0)
            return any(robot.position.length < 0.4 for robot in server.simulator.truth.team(Color.YELLOW).values())

        serve_until(server, is_near)
        assert opponent.team.game.flipped and not opponent.dropped


def test_the_opponent_names_a_mistake(capsys):
    assert main(["colour:=blue"]) == 2
    assert "did you mean 'color'" in capsys.readouterr().err


def test_the_team_port_outlives_rubbish_and_changes_a_keeper_only_in_a_stoppage(server):
    port, link = server.simulator.settings.team_port, TeamLink()

    def poll():
        return link.poll(LinkTarget("builtin", port, "Yellow", Color.YELLOW), [udp.LOOPBACK], time.monotonic())

    with socket.create_connection((udp.LOOPBACK, port)) as stray, closing(link):
        stray.sendall(b"\xff" * 9)
        server.give(Call.FORCE_START, Vec(0.0, 0.0))
        link.ask(LinkRequest(keeper=4))
        assert "only in a stoppage" in serve_until(server, poll)
        server.give(Call.STOP, Vec(0.0, 0.0))
        link.ask(LinkRequest(keeper=4))
        serve_until(server, lambda: poll() or server.referee.packet.yellow.keeper)
        assert (server.referee.packet.blue.keeper, server.referee.packet.yellow.keeper) == (0, 4)
