"""Headless Chromium at a live match. The relay between team and field tells what really happened."""

import socket
import time
from contextlib import closing
from itertools import takewhile
from pathlib import Path
from types import SimpleNamespace

import pytest
import rclpy
from rclpy.executors import SingleThreadedExecutor

from rigs.graph.isolation import free_port, own_domain
from rigs.graph.relay import relayed_match
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color
from soccer_core.orders import Commands
from soccer_core.timeline import IncidentFinder, IncidentKind
from soccer_match.bags.recording import Recording
from soccer_match.bags.survey import survey
from soccer_ros import graph, latest, subscribe, topics
from soccer_wire import udp
from soccer_wire.simulation import BallTeleport, Control, RobotTeleport, encode_control

pytestmark = pytest.mark.live

PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}
STILL = 45  # packets of commands in a row
BOOK = """
from soccer_core.game import Phase
from strategy_node.playbook import play

@play(Phase.{phase})
def {name}(view):
    view.canvas.number("<b>answer", 42)
    return []
"""
GAMEPAD = "axes => navigator.getGamepads = () => [{ mapping: 'standard', axes, buttons: [] }]"
HIDE = """Object.defineProperty(document, 'hidden', { value: true });
document.dispatchEvent(new Event('visibilitychange'))"""


@pytest.fixture(scope="module")
def match(browser, tmp_path_factory):
    port = free_port(socket.SOCK_STREAM)
    with own_domain() as domain, pytest.MonkeyPatch.context() as patch:
        patch.setenv("ROS_DOMAIN_ID", str(domain))
        patch.setenv("ROS_HOME", str(tmp_path_factory.mktemp("ros")))
        folder = tmp_path_factory.mktemp("match")
        (book := folder / "book.py").write_text(BOOK.format(name="never", phase="TIMEOUT"))
        files = {"playbook": str(book), "record": str(folder / "match.mcap")}
        with relayed_match(web="true", web_port=str(port), opponent="none", **files) as (launched, relay):
            match = SimpleNamespace(port=port, launched=launched, relay=relay, ball=None, blue={}, folder=folder)

            def look(frame):
                match.ball = frame.balls[0].position if len(frame.balls) == 1 else match.ball
                match.blue |= {robot.id: robot.position for robot in frame.blue}
                return [frame]

            relay.frames = look
            yield match


@pytest.fixture(autouse=True)
def honest_referee(match):
    match.relay.calls = lambda packet: [packet]


@pytest.fixture
def probe(match):
    """A node in the team's namespace, as rviz is. `probe.until` spins it."""
    context = rclpy.Context()
    rclpy.init(context=context, args=[], signal_handler_options=rclpy.SignalHandlerOptions.NO)
    node, executor = (
        rclpy.create_node("probe", namespace="blue", context=context),
        SingleThreadedExecutor(context=context),
    )
    executor.add_node(node)

    def spin():
        for _ in node.subscriptions:
            executor.spin_once(0)

    node.until = lambda condition, what: match.launched.wait_for(lambda: spin() or condition(), what)
    yield node
    node.destroy_node()
    rclpy.shutdown(context=context, uninstall_handlers=False)


def wait_until_still(match):
    heard, start = match.relay.heard, len(match.relay.heard)
    match.launched.wait_for(lambda: len(heard) > start + STILL and not any(x.moving for x in heard[-STILL:]), "a halt")


def wait_until_moving(match):
    now = time.monotonic()
    match.launched.wait_for(lambda: match.relay.moved_since(now), "a move")


def steer(match, control):
    with udp.sender() as outlet:
        udp.send(outlet, encode_control(control), match.relay.control_to)


def halt(user, match):
    """Leaves the ball at rest and in the open, wherever play had taken it."""
    user.button("Halt").click()
    user.sees("#phase", "Halt")
    steer(match, Control(BallTeleport(Vec(0.0, 2.9)), speed=1.0))
    user.sees_ball_at((0.0, 2.9))


def freeze_play(user, match):
    """Open play, in which nothing can happen."""
    halt(user, match)
    steer(match, Control(speed=0.0))
    user.sees("#hold", "Resume")
    user.button("Force start").click()
    user.sees("#phase", "Running")


def test_a_user_watches_switches_a_layer_drags_the_ball_and_stops_the_robots(match, visit, probe):
    watched, user = latest(probe, topics.WATCHED_LAYERS), visit(match.port)
    user.sees("#link", "fps")
    user.sees("#robots", "Keeper")
    user.sees("#timing", "Planner")

    freeze_play(user, match)
    plain = user.pixels()
    user.button("Pass map").click()
    probe.until(lambda: "pass map" in watched.value.names, "the layer to be watched")
    user.waits_for(lambda: (user.pixels() != plain).any(axis=2).mean() > 0.05)
    user.button("Pass map").click()
    probe.until(lambda: "pass map" not in watched.value.names, "the layer to be dropped")
    user.waits_for(lambda: (user.pixels() != plain).any(axis=2).mean() < 0.05)

    halt(user, match)
    user.drags((0.0, 2.9), (3.0, -2.5))
    user.waits_for(lambda: match.ball.distance(Vec(3.0, -2.5)) < 0.05)

    user.button("Force start").click()
    wait_until_moving(match)
    user.button("Emergency stop").click()
    user.sees("#held", "every robot is held")
    wait_until_still(match)
    user.sees("#phase", "Running")
    user.waits_for(lambda: user.page.locator("#robots").inner_text().count("0.0 m/s") == 6)
    user.button("Release").click()
    wait_until_moving(match)


@pytest.mark.parametrize(("flipped", "screen"), [(True, {}), (False, PHONE)], ids=["after a change of ends", "phone"])
def test_things_go_where_the_user_points(match, visit, flipped, screen):
    match.relay.calls = lambda packet: [packet._replace(blue_defends_positive=flipped)]
    user = visit(match.port, **screen)
    user.waits_for(lambda: ("swapped" in (user.page.locator("#scoreboard").get_attribute("class") or "")) == flipped)
    halt(user, match)

    user.drags((0.0, 2.9), (1.5, -2.9))
    user.waits_for(lambda: match.ball.distance(Vec(1.5, -2.9)) < 0.05)
    user.sees_ball_at((1.5, -2.9))
    user.drags(match.blue[0], (-3.0, 2.9))
    user.waits_for(lambda: match.blue[0].distance(Vec(-3.0, 2.9)) < 0.05)

    user.page.locator("[data-call=BALL_PLACEMENT_YELLOW]").click()
    user.page.mouse.click(*user.pixel(-2.0, -1.0))
    user.waits_for(lambda: match.relay.last_call.call is Call.BALL_PLACEMENT_YELLOW)
    assert match.relay.last_call.placement == pytest.approx((-2.0, -1.0), abs=0.05)
    assert user.page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_team_name_is_only_text_and_a_pause_stops_the_clock(match, visit):
    name = "<img src=x onerror=alert(1)>"
    match.relay.calls = lambda packet: [packet._replace(yellow=packet.yellow._replace(name=name))]
    user = visit(match.port)
    user.sees("#yellow .name", name)
    halt(user, match)
    user.button("Force start").click()
    user.sees("#phase", "Running")

    user.button("Pause").click()
    user.sees("#hold", "Resume")
    left, shown = match.relay.last_call.stage_time_left, len(match.relay.shown)
    user.waits_for(lambda: len(match.relay.shown) > shown + STILL)
    assert match.relay.last_call.stage_time_left == pytest.approx(left, abs=0.1)
    user.button("Resume").click()
    user.waits_for(lambda: match.relay.last_call.stage_time_left < left - 0.2)


def test_the_monitor_listens_only_while_a_browser_or_rviz_does(match, visit, probe):
    def monitor_follows_drawings():
        return any(each.node_name == "monitor" for each in probe.get_subscriptions_info_by_topic("/blue/drawings"))

    watched, arrays, grids = latest(probe, topics.WATCHED_LAYERS), [], []
    user = visit(match.port)
    freeze_play(user, match)
    probe.until(lambda: watched.value.names and monitor_follows_drawings(), "the page's layers")
    user.page.close()
    probe.until(lambda: not watched.value.names and not monitor_follows_drawings(), "idleness")
    displays = [subscribe(probe, topics.MARKERS, arrays.append), subscribe(probe, topics.SCORE_MAP, grids.append)]
    wanted = {"field", "friends", "foes", "ball", "layer zones", "layer trajectories"}
    probe.until(lambda: wanted <= {marker.ns for array in arrays[-5:] for marker in array.markers}, "markers")
    probe.until(lambda: grids and grids[-1].info.width > 1 and max(grids[-1].data) > 0, "a score map")
    for display in displays:
        probe.destroy_subscription(display)
    probe.until(lambda: not watched.value.names and not monitor_follows_drawings(), "idleness again")


def test_a_saved_playbook_plays_and_plots_and_one_with_an_error_is_shown(match, visit):
    user, book = visit(match.port), match.folder / "book.py"
    user.button("Stop").click()
    user.button("Plots").click()
    book.write_text(BOOK.format(name="just_saved", phase="STOP"))
    user.sees("#play", "Just saved")
    user.sees("#plot-number", "<b>answer")
    user.sees("#plot-value", "42.00")
    user.sees("#plot-robot", "Robot 5, m/s")
    book.write_text("\n\noops")
    user.sees("#playbook", "line 3: NameError")
    user.sees("#play", "Just saved")
    book.write_text(BOOK.format(name="never", phase="TIMEOUT"))
    user.waits_for(lambda: not user.page.locator("#playbook").is_visible())


def test_a_parameter_is_checked_changed_saved_and_recorded(match, visit):
    user = visit(match.port)
    user.page.get_by_role("tab", name="Parameters").click()
    user.page.locator("#search").fill("tracker limits.speed")
    field = user.page.locator("input[aria-label='tracker limits.speed']")
    for typed, notice in (("fast", "must be a number"), ("99", "must lie between"), ("2.5", "")):
        field.fill(typed)
        field.press("Enter")
        user.sees("#notice", notice)
    user.waits_for(lambda: field.input_value() == "2.5")
    with user.page.expect_download() as saved:
        user.button("Save as file").click()
    assert graph.read_files([str(saved.value.path())])["tracker"]["limits.speed"] == 2.5
    assert graph.team({"params": str(saved.value.path()), "color": "yellow"})

    def changes():
        with closing(Recording(match.folder / "match.mcap")) as recording:
            list(survey(recording, finder := IncidentFinder()))
        return [each.text for each in finder.incidents if each.kind is IncidentKind.PARAMETER]

    user.waits_for(lambda: changes() == ["tracker: limits.speed = 2.5"])


def test_a_robot_is_broken_shown_with_its_reason_and_mended(match, visit):
    user = visit(match.port)
    halt(user, match)
    user.page.locator("#robots button").nth(2).click()
    user.sees("#robot-health", "Healthy")
    user.page.locator("#break").select_option("radio_dead")
    user.sees("#given-faults", "radio dead")
    user.button("Force start").click()
    user.sees("#robot-health", "Cannot drive")
    user.sees("#robots", "does not answer")
    user.button("Mend").click()
    user.sees("#robot-health", "Healthy")


def test_a_robot_is_driven_by_hand_and_stops_when_the_user_lets_go_or_is_gone(match, visit, probe):
    commands = latest(probe, topics.COMMANDS, Commands(0, 0))

    def until(condition, what):
        probe.until(lambda: any(each.id == 3 and condition(each) for each in commands.value.robots), what)

    def drive():
        user = visit(match.port)
        user.page.locator("#robots button").nth(3).click()
        user.button("Drive by hand").click()
        user.sees("#robots", "Driven by hand")
        until_stopped()
        steer(match, Control(robots=(RobotTeleport(Color.BLUE, 3, Vec(-2.0, -2.6), heading=0.0),)))  # with room ahead
        user.page.keyboard.down("w")
        until(lambda command: command.velocity.x > 0.5, "the robot to drive forward")
        return user

    def until_stopped():
        until(lambda command: command.velocity.length == command.spin == command.dribble == 0, "a stop")

    user = visit(match.port)
    halt(user, match)
    user.button("Force start").click()
    user.page.close()
    user = drive()
    user.page.keyboard.down("f")
    user.page.keyboard.down("c")
    until(lambda command: command.dribble and command.kick and command.kick.chip, "a chip")
    for key in "wfc":
        user.page.keyboard.up(key)
    until_stopped()
    user.page.evaluate(GAMEPAD, [0, 0, -1, 0])
    until(lambda command: command.spin > 1, "a left turn")
    user.page.evaluate(HIDE)
    until_stopped()
    drive().page.close()
    until_stopped()

    user = visit(match.port)
    user.page.locator("#robots button").nth(3).click()
    user.button("Back into play").click()
    until(lambda command: command.velocity.length > 0.5, "the robot to play again")


def test_a_recorder_loses_nothing_when_stalled_and_under_a_second_when_killed(match, probe):
    heard, recorder = [], match.launched.nodes()["recorder"]
    subscribe(probe, topics.DECISION, heard.append)

    def listen(seconds):
        start = probe.until(lambda: heard, "decisions")[-1].time
        probe.until(lambda: heard[-1].time - start > seconds, "more decisions")

    if int(Path("/proc/sys/net/core/rmem_max").read_text()) >= udp.BACKLOG:  # or else the kernel keeps too little
        recorder.suspend()
        try:
            listen(1)
        finally:
            recorder.resume()
    listen(2)
    recorder.kill()
    with closing(Recording(match.folder / "match.mcap")) as recording:
        last = recording.cycle(recording.duration)
        latest_first = (each for _, each in recording.read(topics.DECISION, 0, recording.duration, backward=True))
        recorded = list(takewhile(lambda each: each.time >= heard[0].time, latest_first))
    assert heard[-1].time - last.world.time < 1
    assert {each for each in heard if each.time < last.world.time - 0.1} <= set(recorded)
    probe.until((match.folder / "match-2.mcap").exists, "the next bag")


def test_the_stop_holds_through_restarts_and_without_a_browser(match, visit, probe):
    commands = []
    subscribe(probe, topics.COMMANDS, commands.append)
    user = visit(match.port)
    halt(user, match)
    user.button("Force start").click()
    wait_until_moving(match)
    user.page.keyboard.press("Escape")
    user.sees("#held", "every robot is held")
    user.page.close()
    wait_until_still(match)
    stopped_at = time.monotonic()

    def restart(*names):
        probe.until(lambda: commands, "commands")
        runs = {each.run for each in commands}
        for name in names:
            match.launched.nodes()[name].kill()
        if "planner" in names:
            probe.until(lambda: sum(x.emergency_stop and x.run not in runs for x in commands) > STILL, "its echo")

    restart("planner")
    restart("monitor", "planner")
    user = visit(match.port)
    user.sees("#held", "every robot is held")
    restart("monitor")
    user.sees("#link", "Reconnecting")
    user.sees("#link", "fps")
    user.sees("#held", "every robot is held")
    assert match.relay.moved_since(stopped_at) is None

    user.button("Release").click()
    wait_until_moving(match)
