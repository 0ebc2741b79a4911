"""What the camera finds in one image."""

import cmath
import math

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from camera_node.camera import OnboardCamera
from camera_node.hough import hough_segments
from camera_node.projection import Projection
from camera_node.settings import CameraSettings
from rigs.camera.ball import IN_VIEW, VIEWER, standing, trials
from simulator_node.truth import TrueBall, Truth
from simulator_node.view.renderer import Renderer
from soccer_core.drawing import Canvas
from soccer_core.field import BALL_RADIUS, DIVISION_B
from soccer_core.geometry import ZERO, Pose, Vec
from soccer_core.optics import Lens, Mount
from soccer_core.orders import Command, Commands
from soccer_core.settings import BadInput

CARPET, ORANGE, PINK, HULL = (50, 120, 40), (20, 110, 245), (160, 50, 240), (30, 30, 30)
WIDE = CameraSettings(full_sensor=True)


def pixel(point, lens, mount):
    """By OpenCV's projection."""
    optical = (np.array(point) - (mount.forward, mount.left, mount.height)) @ mount.rotation
    return cv2.projectPoints(optical[None], np.zeros(3), np.zeros(3), lens.matrix, np.array(lens.distortion))[0].ravel()


def drawn(ahead=1.0, scale=1.0, stretch=1.0, height=BALL_RADIUS):
    """An image of an orange ellipse, and its centre."""
    image = np.full((480, 640, 3), CARPET, np.uint8)
    x, y = pixel((ahead, 0.0, height), Lens(distortion=(0.0,) * 5), Mount())
    width = scale * 530 * 2 * BALL_RADIUS / ((ahead - 0.06) * math.cos(0.35) + (0.13 - height) * math.sin(0.35))
    rows, columns = np.ogrid[:480, :640]
    image[np.hypot((columns - x) / stretch, rows - y) < width / 2] = ORANGE
    return image, (round(x), round(y))


def sighting(image):
    return OnboardCamera(WIDE).see(image, 1.0, 1.04).sighting


@given(st.floats(0.4, 3.0), st.floats(-0.3, 0.3), st.floats(0.2, 0.4), st.floats(-0.1, 0.1), st.floats(-3.0, 3.0))
def test_a_pixel_lands_where_it_came_from(distance, bearing, pitch, roll, yaw):
    lens = Lens(64, 48, 53.0, 51.0, 30.0, 25.0, (-0.15, 0.05, 0.001, -0.002, 0.0))
    projection = Projection(lens, mount := Mount(0.05, -0.01, 0.12, pitch, yaw, roll))
    place = projection.origin + cmath.rect(distance, yaw + bearing)
    seen = pixel((place.real, place.imag, 0.0), lens, mount)
    assert abs(projection.origin + projection.on_carpet(projection.undistort(seen))[0] - place) < 0.002


def test_the_mounts_angles_turn_as_ros_has_them():
    assert Mount(pitch=0.0, yaw=math.pi / 2).rotation[:, 2] == pytest.approx([0, 1, 0])
    assert Mount(pitch=0.3).rotation[2, 2] < 0
    assert Mount(pitch=0.0, roll=0.1).rotation[2, 0] < 0  # the image's right side dips


@pytest.mark.parametrize("ahead", [0.3, 1.0, 2.0])
def test_a_drawn_ball_is_placed_on_the_carpet(ahead):
    found = sighting(drawn(ahead)[0])
    assert found.offset.distance(Vec(ahead, 0.0)) < 0.04 * ahead and found.age == pytest.approx(0.04)


@pytest.mark.parametrize("wrong", [{"scale": 2.0}, {"scale": 0.5}, {"stretch": 3.0}, {"height": 0.1}, {"height": 0.15}])
def test_an_orange_thing_of_the_wrong_size_shape_or_height_is_no_ball(wrong):
    assert sighting(drawn(**wrong)[0]) is None


def test_a_cross_a_pink_marker_and_a_sticker_are_no_ball():
    marker, (x, y) = drawn()
    cv2.circle(marker, (x + 14, y - 8), 8, PINK, -1)
    cross = cv2.drawMarker(np.full_like(marker, CARPET), (x, y), ORANGE, cv2.MARKER_CROSS, 24, 3)
    sticker = drawn()[0]
    hull = sticker[y - 50 : y + 50, x - 50 : x + 50]
    hull[(hull == CARPET).all(axis=2)] = HULL
    assert [sighting(each) for each in (marker, cross, sticker)] == [None] * 3


def test_rendered_balls_are_found_among_distractors():
    results = list(trials(range(200, 206), 18))
    in_view = [each for each in results if each.visible >= IN_VIEW]
    assert len(in_view) > 50 and sum(each.found for each in in_view) >= 0.95 * len(in_view)
    assert sum(each.miss is not None and not each.found for each in results) <= 1
    assert np.sqrt(np.mean([each.miss**2 for each in in_view if each.found and each.distance < 1.1])) < 0.05


def test_a_larger_image_of_the_same_shape_will_do_and_another_shape_is_refused():
    image = drawn()[0]
    assert sighting(cv2.resize(image, (1280, 960))).offset.x == pytest.approx(1.0, abs=0.04)
    with pytest.raises(BadInput, match="640 × 360, but the calibration is for 640 × 480"):
        sighting(image[:360])


@pytest.mark.parametrize("mount", [Mount(), Mount(pitch=-0.3), Mount(pitch=1.2, roll=0.3)])
def test_no_image_breaks_it(mount):
    camera, random = OnboardCamera(CameraSettings(mount=mount, full_sensor=True)), np.random.default_rng(0)
    palette = np.array([CARPET, ORANGE, PINK, HULL, (255, 255, 255)], np.uint8)
    for time, side in enumerate((1, 1, 1, 2, 5, 20, 80, 480)):
        image = cv2.resize(palette[random.integers(5, size=(side, side))], (640, 480), interpolation=cv2.INTER_NEAREST)
        assert camera.see(image, time, time).labels.shape == (480, 640)
    with pytest.raises(BadInput, match="too small"):
        camera.see(np.zeros((3, 4, 3), np.uint8), 9.0, 9.0)


def test_the_hough_transform_finds_two_lines_in_clutter():
    steps, random = np.linspace(0, 1, 30)[:, None], np.random.default_rng(0)
    ends = np.array([[(-200, 10), (100, 40)], [(50, -100), (50, 20)]])
    points = np.concatenate([*(a + (b - a) * steps for a, b in ends), random.uniform(-250, 250, (30, 2))])
    runs = list(hough_segments(points + random.normal(0, 0.3, points.shape), 4))
    assert len(runs) == 2
    for start, end in ends:
        assert min(abs(sum(run) - complex(*(start + end))) / 2 for run in runs) < 20


def test_the_defense_line_and_both_posts_are_found():
    truth = Truth(0.0, TrueBall(ZERO, ZERO), {VIEWER: standing(Vec(2.7, 0.0))})
    landmarks = OnboardCamera(WIDE).see(Renderer(DIVISION_B, 1).render(truth, VIEWER).image, 0.0, 0.0).landmarks
    line = min((each for each in landmarks.segments if not each.is_wall), key=lambda each: abs(each.middle))
    assert (line.start.real, line.end.real) == pytest.approx((0.8, 0.8), abs=0.05)
    bearings = {post.side: post.bearing for post in landmarks.posts}
    assert bearings == pytest.approx({1: math.atan2(0.52, 1.74), -1: -math.atan2(0.52, 1.74)}, abs=0.015)


def test_a_sighting_is_drawn_on_the_field():
    camera = OnboardCamera(WIDE, (canvas := Canvas(["sightings"])))
    camera.note_commands(Commands(0, 0, (Command(0, seen=Pose(1.0, 1.0, math.pi / 2)),)), 0.0)
    camera.see(drawn()[0], 0.0, 0.0)
    assert canvas.take("camera").shapes[-1].points[0].distance(Vec(1.0, 2.0)) < 0.05
