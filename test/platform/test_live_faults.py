"""Faults in mid-match, on the real graph over DDS and UDP. One match serves them all.

Robots must stop within the time that docs/live-graph.md promises. It is counted in the field's frames, which stand
still while the whole machine does; `python -m bench.graph.faults` measures by the clock.
"""

import resource
import sys
import time
from contextlib import closing

import psutil
import pytest

from rigs.graph.costs import delays, megabytes
from rigs.graph.faults import CONTROL, outage, suspended
from rigs.graph.isolation import own_domain
from rigs.graph.relay import Launched, relayed_match
from soccer_core.league import Call
from soccer_wire import log, referee, udp, vision

pytestmark = pytest.mark.live

STOP_TIME = 0.25  # s
REFEREE_TIMEOUT = 1.0  # s, before the referee node gives the game controller up
FRAME_RATE = 60
CARRIED = 1.5  # s of play, which is longer than any node's timeout
LISTENER = """
import rclpy, soccer.msg
rclpy.init()
node = rclpy.create_node("listener", namespace="blue")
def listen(name):
    node.create_subscription(getattr(soccer.msg, name.title()), name, lambda _: print(name, flush=True), 10)
listen("world"), listen("intents"), listen("commands")
rclpy.spin(node)
"""


def unchanged(packet):
    return [packet]


def leading(packet):
    """A score that no fresh node could think of by itself."""
    return [packet._replace(blue=packet.blue._replace(score=77))]


@pytest.fixture(scope="module")
def recording(tmp_path_factory):
    return tmp_path_factory.mktemp("live") / "match.log"


@pytest.fixture(scope="module")
def running(recording):
    with own_domain() as domain, pytest.MonkeyPatch.context() as patch:
        patch.setenv("ROS_DOMAIN_ID", str(domain))
        with relayed_match(record=str(recording)) as both:
            yield both


@pytest.fixture
def match(running):
    relay = running[1]
    relay.frames, relay.calls, relay.commands_pass = unchanged, leading, True
    return running


def assert_plays_on(launched, relay):
    later = time.monotonic() + CARRIED
    launched.wait_for(lambda: relay.moved_since(later), "play to go on")


def stopped_in_time(result, allowed=STOP_TIME):
    return result.stop_frames <= allowed * FRAME_RATE


def setter(relay, link, value):
    return lambda: setattr(relay, link, value)


def test_a_full_disk_ends_the_recording_and_not_the_match(match, recording):
    launched, relay = match
    launched.wait_for(lambda: recording.exists() and recording.stat().st_size > 20_000, "a recording")
    start, size = len(launched.lines), recording.stat().st_size + 1000
    launched.nodes()["recorder"].rlimit(resource.RLIMIT_FSIZE, (size, size))
    launched.wait_for_line("recorder:", start)
    assert_plays_on(launched, relay)
    assert sum(record.kind is log.RecordKind.VISION for record in log.read(recording)) > 20


@pytest.mark.parametrize("name", CONTROL)
def test_robots_stop_while_a_node_is_frozen(match, name):
    launched, relay = match
    node = launched.nodes()[name]
    result = outage(launched, relay, node.suspend, node.resume)
    assert stopped_in_time(result) and (result.told or name == "robot_bridge")


@pytest.mark.parametrize("name", CONTROL)
def test_a_killed_node_stops_the_robots_and_is_started_again(match, name):
    launched, relay = match
    node = launched.nodes()[name]
    result = outage(launched, relay, node.kill, None)
    assert stopped_in_time(result) and (result.told or name == "robot_bridge")
    assert launched.nodes()[name].pid != node.pid

    def board():
        return next(line for line in reversed(launched.lines) if " : " in line)

    launched.wait_for(lambda: " 77 : " in board() and "halt" not in board(), "the game state")


def test_a_hung_node_is_started_again(match):
    launched, relay = match
    node, start = launched.nodes()["planner"], len(launched.lines)
    assert stopped_in_time(outage(launched, relay, node.suspend, None))
    assert launched.nodes()["planner"].pid != node.pid and launched.wait_for_line("planner hung", start)


def test_no_node_is_taken_for_hung_after_the_whole_machine_was_suspended(match):
    launched, relay = match
    before = launched.nodes()
    with suspended(launched):
        time.sleep(3.0)  # longer than a heartbeat and the watchdog's timeout together
    assert_plays_on(launched, relay)
    assert launched.nodes() == before


@pytest.mark.parametrize("fault", [psutil.Process.suspend, psutil.Process.kill])
def test_play_does_not_wait_for_a_reliable_subscriber(match, fault):
    """A publisher that waited would do so for 0.1 s a message, and answer one frame in six."""
    launched, relay = match

    def share_answered():
        frames, commands = len(relay.shown), len(relay.heard)
        assert_plays_on(launched, relay)
        return (len(relay.heard) - commands) / (len(relay.shown) - frames)

    with closing(Launched([sys.executable, "-c", LISTENER])) as listener:
        listener.wait_for(lambda: {"world", "intents", "commands"} <= set(listener.lines), "the streams")
        before = share_answered()
        fault(psutil.Process(listener.process.pid))
        after = share_answered()
        listener.process.kill()
    assert after > 2 / 3 * before


def test_play_needs_no_onlooker(match):
    launched, relay = match
    nodes = {name: launched.nodes()[name] for name in ("monitor", "scoreboard", "recorder")}
    start = len(launched.lines)
    for node in nodes.values():
        node.suspend()
    assert_plays_on(launched, relay)
    launched.wait_for(lambda: all(launched.nodes().get(name, node) != node for name, node in nodes.items()), "restarts")
    launched.wait_for_line(" 77 : ", start)


@pytest.mark.parametrize(("link", "limit"), [("frames", STOP_TIME), ("calls", REFEREE_TIMEOUT + STOP_TIME)])
def test_robots_stop_while_vision_or_the_referee_is_cut(match, link, limit):
    launched, relay = match
    result = outage(launched, relay, setter(relay, link, lambda _: []), setter(relay, link, getattr(relay, link)))
    assert result.told and stopped_in_time(result, limit)


def test_play_goes_on_without_one_camera(match):
    launched, relay = match
    start, relay.frames = len(launched.lines), lambda frame: [frame] * (frame.camera != 1)
    launched.wait_for_line("no frame from camera 1", start)
    assert_plays_on(launched, relay)


def test_a_simulator_that_does_not_answer_is_named(match):
    launched, relay = match
    start, relay.commands_pass = len(launched.lines), False
    launched.wait_for_line("no answer from a simulator at 127.0.0.1", start)


def test_a_second_referee_is_ignored_with_a_warning(match):
    launched, relay = match
    with closing(udp.sender("lo")) as stranger:

        def also_a_stranger(packet):
            udp.send(stranger, referee.encode(packet._replace(call=Call.HALT, source="other")), relay.referee_to)
            return leading(packet)

        start, relay.calls = len(launched.lines), also_a_stranger
        launched.wait_for_line("a second referee", start)
        assert_plays_on(launched, relay)


def test_a_second_vision_source_is_ignored_with_a_warning(match):
    launched, relay = match
    with closing(udp.sender("lo")) as stranger:
        stranger.bind(("127.0.0.2", 0))

        def also_a_stranger(frame):
            empty = frame._replace(captured=frame.captured + 500, sent=frame.sent + 500, blue=(), balls=())
            udp.send(stranger, vision.encode(empty), relay.vision_to)
            return [frame]

        start, relay.frames = len(launched.lines), also_a_stranger
        launched.wait_for_line("127.0.0.2", start)
        assert_plays_on(launched, relay)


def test_halt_is_obeyed_at_ten_times_the_packet_rate(match):
    launched, relay = match

    def tenfold(frame):
        steps = [(frame.frame * 10 + n, (9 - n) / 600) for n in range(10)]
        return [frame._replace(frame=number, captured=frame.captured - early) for number, early in steps]

    def halting(packet):
        return leading(packet._replace(call=Call.HALT, call_counter=packet.call_counter + 1)) * 10

    before, began = megabytes(launched.nodes().values()), time.monotonic()
    relay.frames, relay.calls = tenfold, lambda packet: leading(packet) * 10
    assert_plays_on(launched, relay)
    assert delays(relay, began, time.monotonic()).max() < 1e3 * STOP_TIME
    result = outage(launched, relay, setter(relay, "calls", halting), setter(relay, "calls", leading))
    assert result.told and stopped_in_time(result)
    assert megabytes(launched.nodes().values()) - before < 50


def test_robots_stop_while_the_simulator_is_frozen_or_dead(match):
    launched, relay = match
    node = launched.nodes()["simulator"]
    for fault, repair in ((node.suspend, node.resume), (node.kill, None)):
        result = outage(launched, relay, fault, repair)
        assert result.told and result.stop <= STOP_TIME  # by the clock, since there are no frames


def test_ctrl_c_stops_the_robots_and_leaves_nothing_behind(match):
    """This ends the match, and so comes last."""
    launched, relay = match
    now = time.monotonic()
    launched.wait_for(lambda: relay.moved_since(now), "play")
    nodes = list(launched.nodes().values())
    assert launched.close() == 0
    assert not relay.heard[-1].moving
    assert not psutil.wait_procs(nodes, timeout=0)[1]
