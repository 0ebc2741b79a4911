"""What the monitor makes of what it hears: for the page, and for rviz."""

import base64
import json
import math
from pathlib import Path

import numpy as np
import pytest
import yaml
from rclpy.serialization import deserialize_message, serialize_message
from visualization_msgs.msg import Marker, MarkerArray

from monitor_node.markers import FRAME, Markers, score_map
from monitor_node.page import Controls, Page
from monitor_node.state import Diagnostic, MonitorState
from soccer_core.drawing import Canvas
from soccer_core.field import DIVISION_B
from soccer_core.game import GameState
from soccer_core.geometry import Rect, Vec
from soccer_core.league import Color
from soccer_core.orders import Feedback, Feedbacks, Intent, Intents
from soccer_core.world import Ball, Robot, World
from soccer_ros import topics

LAYERS = frozenset({"routes", "zones", "pass map"})
WORLD = World(
    0.0,
    DIVISION_B,
    Ball(Vec(1.0, 0.0), Vec(0.0, 1.0)),
    friends=(Robot(0, Vec(-4.0, 0.0)), Robot(3, Vec(0.5, 0.25), 1.0)),
    foes=(Robot(3, Vec(2.0, 2.0)),),
)


@pytest.fixture
def state():
    canvas = Canvas(LAYERS)
    canvas.line("routes", [Vec(0, 0), Vec(1, 1), Vec(2, 1)], "#ff0000")
    canvas.circle("zones", Vec(1, 0), 0.5)
    canvas.heat("pass map", Rect(-3, -1, 3, 3), np.array([[0.0, 0.5, 1.0], [0.25, 0.25, 0.25]]))
    canvas.circle("unwatched", Vec(0, 0), 1.0)
    state = MonitorState()
    state.canvas.watched = LAYERS
    state.hear_game(GameState(color=Color.YELLOW))
    state.hear_drawing(canvas.take("planner"), 0.0)
    state.hear_intents(Intents(0.0, "attack", (Intent(0, role="keeper"), Intent(3, role="striker"))), 0.0)
    state.hear_world(WORLD, 0.0)
    return state


def strictly(texts):
    """As a browser reads JSON, where NaN is an error."""
    return {channel: json.loads(text, parse_constant=pytest.fail) for channel, text in texts.items()}


def scribble(state):
    canvas = Canvas(LAYERS)
    canvas.line("zones", [Vec(math.nan, 0), Vec(0, 0)])
    canvas.line("zones", [])
    canvas.circle("zones", Vec(0, 0), -1.0)
    canvas.circle("zones", Vec(0, 0), math.inf)
    canvas.heat("zones", Rect(0, 0, 0, 0), np.ones((2, 2)))
    canvas.heat("zones", Rect(0, 0, 1, 1), np.ones((2, 0)))
    canvas.text("zones", Vec(0, 0), " ")
    canvas.text("zones", Vec(0, 0), "5 m/s²", color="teal")
    state.hear_drawing(canvas.take("strategy"), 0.0)


def test_a_frame_has_both_teams_in_their_colours_and_roles_for_ours(state):
    robots = strictly(Page(state).frame(LAYERS))["world"]["robots"]
    assert [(each["color"], each["id"], each["role"], each["position"]) for each in robots] == [
        ("yellow", 0, "keeper", [-4, 0]),
        ("yellow", 3, "striker", [0.5, 0.25]),
        ("blue", 3, "", [2, 2]),
    ]


def test_a_layer_is_sent_when_it_changes_and_ends_when_its_stage_falls_silent(state):
    page = Page(state)
    heat = strictly(page.frame(LAYERS))["layer/pass map"]["heat_maps"][0]
    assert list(base64.b64decode(heat["cells"])) == [0, 50, 100, 25, 25, 25]
    assert set(page.frame(LAYERS | {"nobody's"})) == {"world"}
    state.hear_world(WORLD, 2.0)
    assert strictly(page.frame(LAYERS))["layer/routes"]["shapes"] == []


def test_a_paused_game_keeps_its_play_and_offers_every_layer(state):
    status = strictly(Page(state).status(Controls(), now=100.0))["status"]
    assert status["play"] == "attack" and not status["seeing"]
    assert {"unwatched", "targets", *LAYERS} <= set(status["layers"])


def test_the_monitor_draws_velocities_and_targets_only_while_they_are_watched(state):
    state.hear_intents(Intents(0.0, robots=(Intent(0), Intent(3, Vec(1.0, 2.0)))), 0.0)
    moving = WORLD._replace(friends=(Robot(3, Vec(0.0, 0.0), velocity=Vec(0.0, 1.0)),), foes=())
    state.hear_world(moving, 0.0)
    assert state.layer("targets").shapes == state.layer("velocities").shapes == ()
    state.canvas.watched = frozenset({"targets", "velocities"})
    state.hear_world(moving, 0.0)
    assert {shape.points for shape in state.layer("targets").shapes} == {((1, 2),)}
    assert [shape.points for shape in state.layer("velocities").shapes] == [((0, 0), (0, 0.3))]


def test_a_robot_that_answers_unseen_is_listed(state):
    state.hear_feedback(Feedbacks((Feedback(7, battery=math.nan, faults="kicker"),)), 0.0)
    unseen = strictly(Page(state).status(Controls(), now=0.5))["status"]["robots"][-1]
    assert (unseen["id"], unseen["speed"], unseen["feedback"]["faults"]) == (7, None, "kicker")


def test_a_silent_node_is_a_problem(state):
    state.hear_diagnostics([Diagnostic("tracker", "", {}), Diagnostic("tracker: camera 0", "", {})], 0.0)
    assert [report.problem for report in state.diagnostics(1.0)] == ["", ""]
    assert state.diagnostics(5.0) == [Diagnostic("tracker", "no report for 5 s", {})]


def test_a_bad_shape_spoils_only_itself(state):
    scribble(state)
    zones = strictly(Page(state).frame(LAYERS))["layer/zones"]
    assert [shape[0] for shape in zones["shapes"]] == ["circle", "text", "text"] and not zones["heat_maps"]


def test_markers_pass_the_checks_that_rviz_makes(state):
    scribble(state)
    markers = deserialize_message(serialize_message(Markers().array(state, LAYERS)), MarkerArray).markers
    assert len({(marker.ns, marker.id) for marker in markers}) == len(markers)
    for marker in markers:
        assert marker.header.frame_id == FRAME and marker.pose.orientation.w == 1 and marker.color.a > 0
        assert marker.scale.x * marker.scale.y * marker.scale.z > 0
        assert all(math.isfinite(point.x + point.y) for point in [marker.pose.position, *marker.points])
        assert len(marker.points) % 2 == 0
    texts = [marker.text for marker in markers if marker.type == Marker.TEXT_VIEW_FACING]
    assert texts == ["0 keeper", "3 striker", "3", "5 m/s?"]
    route = next(marker for marker in markers if marker.ns == "layer routes")
    assert [(point.x, point.y) for point in route.points] == [(0, 0), (1, 1), (1, 1), (2, 1)]
    assert (route.color.r, route.color.g) == (1, 0)


def test_the_markers_of_a_robot_that_has_left_are_deleted(state):
    markers = Markers()
    shown = {(each.ns, each.id) for each in markers.array(state, LAYERS).markers if each.ns == "foes"}
    state.hear_world(WORLD._replace(foes=()), 0.0)
    deleted = {(each.ns, each.id) for each in markers.array(state, LAYERS).markers if each.action == Marker.DELETE}
    assert deleted == shown != set()


def test_a_score_map_lies_where_it_was_drawn_and_avoids_the_colours_of_alarm(state):
    grid = score_map(state, LAYERS)
    assert (grid.info.width, grid.info.height, grid.info.resolution) == (3, 2, 2.0)
    assert (grid.info.origin.position.x, grid.info.origin.position.y) == (-3, -1)
    assert list(grid.data) == [0, 49, 98, 24, 24, 24]
    assert list(score_map(state, ["routes"]).data) == [0]


def test_the_layout_shows_our_topics_in_our_frame():
    layout = yaml.safe_load((Path(__file__).parents[2] / "config/soccer.rviz").read_text())["Visualization Manager"]
    assert layout["Global Options"]["Fixed Frame"] == FRAME
    assert {display["Class"]: display["Topic"]["Value"] for display in layout["Displays"]} == {
        "rviz_default_plugins/MarkerArray": topics.MARKERS.name,
        "rviz_default_plugins/Map": topics.SCORE_MAP.name,
    }
