"""Which frames reach the tracker."""

import pytest
from league.packets import GEOMETRY, camera_frame

from soccer_core.field import DIVISION_A
from soccer_core.geometry import Vec
from soccer_core.vision import Camera, Geometry
from soccer_wire import vision
from soccer_wire.udp import Datagram
from ssl_vision_node.feed import MAX_RATE, VisionFeed

OURS, OTHER = ("10.0.0.1", 1), ("10.0.0.2", 1)


def send(feed, now, detections=None, geometry=None, sender=OURS):
    return feed.take([Datagram(vision.encode(detections, geometry), sender, now)], now)


@pytest.fixture
def feed():
    feed = VisionFeed()
    assert send(feed, 0.0, camera_frame(), GEOMETRY) == (GEOMETRY, [camera_frame()], [])
    return feed


def test_frames_before_any_geometry_go_on():
    """After a restart of this node, the tracker still knows the field."""
    assert send(VisionFeed(), 0.0, camera_frame()) == (None, [camera_frame()], [])


def test_geometry_is_passed_on_only_when_it_changes(feed):
    assert send(feed, 1.0, geometry=GEOMETRY).geometry is None
    assert send(feed, 2.0, geometry=Geometry(DIVISION_A)).geometry == Geometry(DIVISION_A)


def test_of_a_backlog_only_each_cameras_newest_frame_is_kept(feed):
    backlog = [
        Datagram(vision.encode(camera_frame(n, camera)), OURS, n / 60) for n in range(1, 31) for camera in (0, 1)
    ]
    harvest = feed.take([Datagram(b"\xff", OURS, 0.0), *backlog], 0.5)
    assert harvest.frames == [camera_frame(30, 0), camera_frame(30, 1)] and len(harvest.faults) == 1


def test_late_repeated_and_overtaken_frames_are_dropped(feed):
    assert not feed.take([Datagram(vision.encode(camera_frame(1)), OURS, 0.0)], 1.0).frames
    passed = [bool(send(feed, 1 + n / 60, camera_frame(frame)).frames) for n, frame in enumerate([99, 99, 98, 100, 0])]
    assert passed == [True, False, False, True, True]


def test_ten_times_the_rate_is_thinned(feed):
    passed = sum(len(send(feed, n / 600, camera_frame(n)).frames) for n in range(1, 601))
    assert passed == pytest.approx(MAX_RATE, abs=6)


def test_a_second_source_is_ignored_with_all_its_cameras(feed):
    for n in range(1, 400, 3):
        for camera in (0, 1):
            rival = send(feed, n / 60, camera_frame(n, camera), Geometry(DIVISION_A), OTHER)
            assert rival[:2] == (None, []) and "second vision source at 10.0.0.2" in rival.faults[0]
        assert send(feed, n / 60, camera_frame(n)).frames
    assert not send(feed, 9.0, camera_frame(540), sender=OTHER).frames
    assert send(feed, 12.0, camera_frame(720), sender=OTHER)[:2] == (Geometry(DIVISION_A), [camera_frame(720)])


def test_a_restarted_source_is_followed_at_once(feed):
    assert send(feed, 0.3, camera_frame(18), sender=(OURS[0], 2)).frames


def test_one_field_may_have_several_hosts(feed):
    own, placeholder = Camera(1, Vec(2.0, 0.0), 4.0), Camera(0, Vec(0.0, 0.0), 3.5)
    harvest = send(feed, 0.0, camera_frame(0, 1), Geometry(DIVISION_A, (placeholder, own)), OTHER)
    assert harvest == (GEOMETRY._replace(cameras=(*GEOMETRY.cameras, own)), [camera_frame(0, 1)], [])


def test_geometry_may_come_from_a_program_of_its_own():
    feed = VisionFeed()
    assert send(feed, 0.0, geometry=GEOMETRY, sender=OTHER).geometry == GEOMETRY
    assert send(feed, 0.0, camera_frame()).frames


def test_only_the_named_hosts_are_heard():
    feed = VisionFeed({OURS[0]})
    assert send(feed, 0.0, camera_frame(), GEOMETRY, OTHER) == (None, [], [])
    assert send(feed, 0.0, camera_frame(), GEOMETRY).frames


def test_cameras_listed_one_to_a_packet_are_all_kept():
    cameras = tuple(Camera(id, Vec(float(id), 0.0), 4.0) for id in range(4))
    burst = [Datagram(vision.encode(None, Geometry(DIVISION_A, (each,))), OURS, 0.0) for each in cameras]
    assert VisionFeed().take(burst, 0.0).geometry.cameras == cameras
