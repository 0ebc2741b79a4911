"""Our nodes as processes, over real UDP and DDS."""

import dataclasses
import select
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from itertools import count

import pytest
import rclpy
from league.packets import GEOMETRY, call, camera_frame
from rclpy.executors import SingleThreadedExecutor
from std_msgs.msg import Float64

from rigs.graph.isolation import free_port
from soccer.srv import GiveCall, SetFault
from soccer_core.addresses import REFEREE_GROUP, VISION_GROUP
from soccer_core.game import GameState, Phase
from soccer_core.geometry import Vec
from soccer_core.health import RobotHealth
from soccer_core.league import Color
from soccer_core.orders import Command, Commands, Feedback, Feedbacks
from soccer_core.world import Ball, Robot, World
from soccer_ros import publisher, subscribe, topics
from soccer_wire import log, referee, simulation, udp, vision
from soccer_wire.log import LogWriter, Record, RecordKind

pytestmark = pytest.mark.live


class LeagueRig:
    def __init__(self, stack):
        context = rclpy.Context()
        context.init(args=[])
        stack.callback(context.shutdown)
        self.node = rclpy.create_node("probe", context=context)
        stack.callback(self.node.destroy_node)
        self._executor = SingleThreadedExecutor(context=context)
        self._executor.add_node(self.node)
        self._stack = stack
        self.outlet = stack.enter_context(udp.sender("lo"))
        self.vision, self.referee = (VISION_GROUP, free_port()), (REFEREE_GROUP, free_port())

    def start(self, package, *arguments, **parameters):
        words = [word for name, value in parameters.items() for word in ("-p", f"{name}:={value}")]
        process = subprocess.Popen([sys.executable, "-m", package, *(arguments or ("--ros-args", *words))])
        self._stack.callback(process.wait)
        self._stack.callback(process.kill)
        return process

    def listen(self, address, port):
        return self._stack.enter_context(udp.listen(address, port, "lo"))

    def keep(self, resource):
        return self._stack.enter_context(resource)

    def collect(self, topic):
        heard = []
        subscribe(self.node, topic, heard.append)
        return heard

    def until(self, condition, doing=lambda: None):
        deadline = time.monotonic() + 60
        while not (result := condition()):
            assert time.monotonic() < deadline, "the condition never came true"
            doing()
            self._executor.spin_once(timeout_sec=0.02)
        return result


@pytest.fixture
def rig(ros_domain, monkeypatch, tmp_path):
    monkeypatch.setenv("ROS_HOME", str(tmp_path))
    with ExitStack() as stack:
        yield LeagueRig(stack)


def problems(diagnostics):
    return " ".join(status.message for message in diagnostics for status in message.status)


def test_the_vision_node_shares_its_port_and_outlives_rubbish(rig):
    camera_frames, geometry, diagnostics = map(rig.collect, (topics.DETECTIONS, topics.GEOMETRY, topics.DIAGNOSTICS))
    neighbour, frames = rig.listen(*rig.vision), count()
    rig.start("ssl_vision_node.node", interface="lo", vision_port=rig.vision[1])

    def send():
        for data in (b"", b"\x0a\xff rubbish", vision.encode(camera_frame(next(frames)), GEOMETRY)):
            udp.send(rig.outlet, data, rig.vision)

    rig.until(lambda: camera_frames and geometry and "dropped a packet" in problems(diagnostics), send)
    assert geometry == [GEOMETRY] and camera_frames[-1].blue == camera_frame().blue and udp.drain(neighbour)


def test_the_referee_node_sees_the_kick_obeys_halt_in_a_flood_and_halts_in_silence(rig):
    states, send_world = rig.collect(topics.GAME_STATE), publisher(rig.node, topics.WORLD)
    rig.start("referee_node.node", interface="lo", referee_port=rig.referee[1], team_name="Them", team_port=0)

    def calling(name, counter, copies=1):
        def send():
            for data in [b"", *[referee.encode(call(name, counter, time.time(), action_time_left=9.0))] * copies]:
                udp.send(rig.outlet, data, rig.referee)

        return send

    def kick():
        calling("DIRECT_FREE_YELLOW", 1)()
        ball = Ball(Vec(0.1 * (len(states) - seen), 0.0), Vec(2.0, 0.0))
        send_world(World(time.monotonic(), GEOMETRY.field, ball, (Robot(4, ball.position - Vec(0.1, 0.0)),)))

    rig.until(lambda: states and states[-1].phase is Phase.OUR_FREE_KICK, calling("DIRECT_FREE_YELLOW", 1))
    seen = len(states)
    rig.until(lambda: states[-1].phase is Phase.RUNNING, kick)
    assert (states[-1].color, states[-1].flipped, states[-1].barred) == (Color.YELLOW, True, 4)
    rig.until(lambda: states[-1].phase is Phase.STOP, calling("STOP", 2, copies=100))
    rig.until(lambda: states[-1].phase is Phase.HALT, calling("HALT", 3, copies=100))
    rig.until(lambda: states[-1].phase is Phase.RUNNING, calling("FORCE_START", 4))
    rig.until(lambda: states[-1].phase is Phase.HALT)


def test_a_killed_referee_node_comes_back_with_the_bar_and_one_link_for_two_addresses(rig):
    states, send_world = rig.collect(topics.GAME_STATE), publisher(rig.node, topics.WORLD)
    controller = rig.keep(socket.create_server(("127.0.0.1", 0)))
    outlets, port, began = [rig.keep(udp.sender()) for _ in range(2)], free_port(), time.time()
    for outlet, host in zip(outlets, ("127.0.0.1", "127.0.0.2"), strict=True):
        outlet.bind((host, 0))
    links = {"referee_address": udp.LOOPBACK, "referee_port": port, "team_port": controller.getsockname()[1]}

    def calling(copies=outlets[:1]):
        packet = call("DIRECT_FREE_BLUE", 1, time.time(), call_time=began, action_time_left=9.0)
        for outlet in copies:
            udp.send(outlet, referee.encode(packet), (udp.LOOPBACK, port))

    def kick():
        calling()
        ball = Ball(Vec(0.1 * (len(states) - seen), 0.0), Vec(2.0, 0.0))
        send_world(World(time.monotonic(), GEOMETRY.field, ball, (Robot(4, ball.position - Vec(0.1, 0.0)),)))

    node = rig.start("referee_node.node", team_port=0, referee_address=udp.LOOPBACK, referee_port=port)
    seen = len(rig.until(lambda: states and states[-1].phase is Phase.OUR_FREE_KICK and states, calling))
    rig.until(lambda: sum(state.barred == 4 for state in states) > 1, kick)
    node.kill()
    node.wait()
    rig.start("referee_node.node", team_name="Us", **links)
    rig.until(lambda: select.select([controller], [], [], 0)[0], calling)
    link, seen = rig.keep(controller.accept()[0]), len(states)
    rig.until(lambda: len(states) > seen + 5, lambda: calling(outlets))
    assert (states[-1].phase, states[-1].barred) == (Phase.RUNNING, 4)
    assert not select.select([link], [], [], 0)[0]  # it has not hung up


def test_the_built_in_field_breaks_a_robot_by_service_and_grants_another_keeper(rig):
    states, diagnostics = rig.collect(topics.GAME_STATE), rig.collect(topics.DIAGNOSTICS)
    send_world, client = publisher(rig.node, topics.WORLD), rig.node.create_client(SetFault, "set_fault")
    links = {"referee_port": rig.referee[1], "team_port": free_port(socket.SOCK_STREAM)}
    ports = {f"{name}_port": free_port() for name in ("vision", "control", "blue", "yellow")}
    rig.start("simulator_node.node", **links, **ports)
    rig.start("referee_node.node", interface="lo", **links)
    rig.until(client.service_is_ready)
    wrong, right = (client.call_async(SetFault.Request(color="blue", id=id, fault="radio_dead")) for id in (9, 0))
    rig.until(lambda: wrong.done() and right.done() and "radio_dead" in str(diagnostics))
    assert right.result().accepted and "no blue robot 9" in wrong.result().reason
    friends, health = (Robot(0, Vec(-4.3, 0.0)), Robot(3, Vec(-3.0, 0.0))), (RobotHealth(0, drives=False),)
    world = World(0.0, GEOMETRY.field, None, friends, health=health)
    rig.until(lambda: states and states[-1].us.keeper == 3, lambda: send_world(world))


def test_the_manual_referee_takes_commands_by_service(rig):
    states, client = rig.collect(topics.GAME_STATE), rig.node.create_client(GiveCall, "give_call")
    rig.start("referee_node.node", referee="manual", keeper=5)
    rig.until(lambda: states and client.service_is_ready())
    assert (states[-1].phase, states[-1].us.keeper) == (Phase.HALT, 5)
    wrong, right = (client.call_async(GiveCall.Request(call=name)) for name in ("STPO", "FORCE_START"))
    rig.until(lambda: wrong.done() and right.done() and states[-1].phase is Phase.RUNNING)
    assert right.result().accepted and not wrong.result().accepted and "'STOP'" in wrong.result().reason


def test_the_bridge_drives_our_colour_hands_back_feedback_and_stops_in_silence(rig):
    feedback, sequence, port = rig.collect(topics.FEEDBACK), count(), free_port()
    simulator, send = rig.listen(udp.LOOPBACK, port), publisher(rig.node, topics.COMMANDS)
    publisher(rig.node, topics.GAME_STATE)(GameState(color=Color.YELLOW))
    rig.start("robot_bridge_node.simulated.node", blue_port=free_port(), yellow_port=port)
    drive, received = Command(2, Vec(1.0, 0.5)), []

    def simulate():
        for data, sender, _ in udp.drain(simulator):
            received.extend(simulation.decode_commands(data))
            udp.send(simulator, simulation.encode_answer(simulation.Answer((Feedback(2, True),))), sender)

    rig.until(lambda: drive in received and feedback, lambda: (send(Commands(1, next(sequence), (drive,))), simulate()))
    rig.until(lambda: received[-1] == Command(2), simulate)
    assert feedback[-1] == Feedbacks((Feedback(2, True),))


def test_a_killed_recorder_leaves_what_it_heard(rig, tmp_path):
    path, ports = tmp_path / "match.log.gz", {"vision_port": rig.vision[1], "referee_port": rig.referee[1]}
    recorder = rig.start("monitor_node.recorder.node", record=path, interface="lo", **ports)

    def recorded():
        return {record[1:] for record in log.read(path)} if path.exists() and path.stat().st_size else set()

    rig.until(recorded, lambda: udp.send(rig.outlet, b"seen", rig.vision))
    udp.send(rig.outlet, b"called once", rig.referee)
    rig.until(lambda: len(recorded()) == 2)
    recorder.send_signal(signal.SIGKILL)
    recorder.wait()
    assert recorded() == {(RecordKind.VISION, b"seen"), (RecordKind.REFEREE, b"called once")}


def test_the_player_pauses_and_seeks_over_ros(rig, tmp_path):
    with LogWriter(tmp_path / "match.log") as writer:
        for frame in range(6000):
            writer.write(Record(frame / 60, RecordKind.VISION, vision.encode(camera_frame(frame))))
    playback, listener, frames = rig.collect(topics.PLAYBACK), rig.listen(*rig.vision), []
    set_speed, seek = publisher(rig.node, topics.PLAYBACK_SPEED), publisher(rig.node, topics.PLAYBACK_SEEK)
    for awaited in (topics.DETECTIONS, topics.WORLD):
        publisher(rig.node, awaited)
    rig.start("simulator_node.replay.node", log=tmp_path / "match.log", vision_port=rig.vision[1])

    def watch():
        frames.extend(vision.decode(each.data, 0.0).detections.frame for each in udp.drain(listener))

    rig.until(lambda: frames, watch)
    rig.until(lambda: playback and playback[-1].speed == 0, lambda: set_speed(Float64(data=0.0)))
    rig.until(lambda: playback[-1].position == 80.01, lambda: seek(Float64(data=80.01)))
    rig.until(lambda: frames[-1] == 4800 and playback[-1].duration, watch)
    assert frames[0] == 0 and playback[-1].duration == pytest.approx(5999 / 60)


def test_the_doctor_hears_cameras_referee_and_robots(rig, capfd):
    answer, frames = publisher(rig.node, dataclasses.replace(topics.FEEDBACK, name="/team/feedback")), count()
    ports = f"vision_port:={rig.vision[1]}", f"referee_port:={rig.referee[1]}"
    doctor = rig.start("soccer_cli", "doctor", "interface:=lo", "team_name:=Nobody", *ports)

    def send():
        udp.send(rig.outlet, vision.encode(camera_frame(next(frames), camera=2), GEOMETRY), rig.vision)
        udp.send(rig.outlet, referee.encode(call("STOP")), rig.referee)
        answer(Feedbacks((Feedback(3, battery=15.2),)))

    rig.until(lambda: doctor.poll() is not None, send)
    said = capfd.readouterr().out
    assert doctor.returncode == 1
    for line in (f"port {rig.vision[1]} through lo", "camera 2:", "STOP", "robot 3: 15.2 V", "does not list 'Nobody'"):
        assert line in said
