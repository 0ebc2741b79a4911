"""Calibration files, colour tables, masks, videos and image messages, sound and damaged."""

import contextlib
import json
from array import array
from itertools import islice

import cv2
import numpy as np
import pytest
from builtin_interfaces.msg import Time
from hypothesis import given
from hypothesis import strategies as st

from camera_node.calibration import read_lens
from camera_node.colors import MASK_COLORS, Label, read_table, to_ycc
from camera_node.sources import frames
from camera_node.training import default_table
from soccer_cli.main import dispatch
from soccer_core.optics import Lens
from soccer_core.settings import BadInput
from soccer_ros import graph
from soccer_ros.images import from_image, to_image

CALIBRATION = """image_width: 640
image_height: 480
camera_name: pi
camera_matrix:
  rows: 3
  cols: 3
  data: [531.5, 0., 322.1,
         0., 529.0, 236.4, 0., 0., 1.]
distortion_model: plumb_bob
distortion_coefficients:
  rows: 1
  cols: 5
  data: [0.16, -0.27, 1e-03, -0.002, 0.000000]
"""
GREY_CARPET, BALL = (125, 120, 122), (20, 110, 245)


def label(table, color):
    return table.segment(to_ycc(np.full((1, 1, 3), color, np.uint8)))[0, 0]


@pytest.fixture
def folder(tmp_path):
    """An image of a grey carpet, which the default table does not know, and a mask of part of it."""
    image = np.random.default_rng(0).normal(GREY_CARPET, 3, (60, 80, 3)).astype(np.uint8)
    mask = np.zeros((60, 80, 4), np.uint8)
    mask[30:] = *MASK_COLORS[Label.GREEN], 255
    cv2.imwrite(str(tmp_path / "hall.JPG"), image)
    cv2.imwrite(str(tmp_path / "hall.mask.png"), mask)
    return tmp_path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_calibration_file_is_read(tmp_path, encoding):
    (path := tmp_path / "pi.yaml").write_bytes(CALIBRATION.replace("\n", "\r\n").encode(encoding))
    assert read_lens(path) == Lens(640, 480, 531.5, 529.0, 322.1, 236.4, (0.16, -0.27, 0.001, -0.002, 0.0))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("camera_matrix", "matrix", "no camera_matrix"),
        ("531.5", "531,5", "camera_matrix must hold 9 numbers"),
        ("531.5", "0", "focal lengths"),
        ("531.5", "nan", "camera_matrix must hold"),
        ("640", "1920", "far from the image's"),
        ("480", "-1", "whole numbers"),
        ("plumb_bob", "equidistant", "distortion_model must be"),
        ("1.]", "1.", "line 9: not YAML"),
        ("  rows: 3", "\trows: 3", "line 6: .*begin with a tab"),
    ],
)
def test_a_wrong_calibration_file_is_named_with_the_cause(tmp_path, old, new, cause):
    (path := tmp_path / "pi.yaml").write_text(CALIBRATION.replace(old, new))
    with pytest.raises(BadInput, match=f"pi.yaml.*{cause}"):
        read_lens(path)


@given(st.floats(0, 1), st.integers(0, 12), st.text('[]{}:,"-&*!e.09 \n', max_size=6))
def test_a_damaged_file_is_read_or_refused(tmp_path_factory, where, removed, inserted):
    path = tmp_path_factory.getbasetemp() / "damaged"
    table = json.loads(default_table().to_json())
    table["colors"] = {name: mixture[:1] for name, mixture in table["colors"].items()}
    for read, text in ((read_lens, CALIBRATION), (read_table, json.dumps(table))):
        at = round(where * len(text))
        path.write_text(text[:at] + inserted + text[at + removed :])
        with contextlib.suppress(BadInput):
            assert read(path)


def test_the_default_table_knows_its_colours():
    colors = [(25, 25, 25), BALL, (50, 120, 40), (230, 230, 230), (160, 50, 240)]
    assert [label(default_table(), each) for each in colors] == list(Label)
    yellow, skin = (30, 220, 235), (140, 170, 225)
    assert label(default_table(), yellow) == label(default_table(), skin) == Label.OTHER


def test_the_command_teaches_a_carpet_and_keeps_the_other_colours(folder, capsys):
    saved, preview = folder / "hall.json", folder / ".preview.png"
    assert dispatch(["colors", str(folder), "--save", str(saved), "--preview", str(preview)]) == 0
    assert label(default_table(), GREY_CARPET) != Label.GREEN == label(read_table(saved), GREY_CARPET)
    assert label(read_table(saved), BALL) == Label.ORANGE
    assert (cv2.imread(str(preview))[100, 480] == MASK_COLORS[Label.GREEN]).all()
    before = saved.read_bytes()
    assert dispatch(["colors", str(folder), "--save", str(saved)]) == 2
    assert "would be overwritten" in capsys.readouterr().err and saved.read_bytes() == before


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda folder: (folder / "hall.JPG").write_text("no image"), "hall.JPG: not a readable image"),
        (lambda folder: (folder / "hall.JPG").unlink(), "no image named hall"),
        (lambda folder: (folder / "hall.mask.png").unlink(), "no masks"),
        (lambda folder: cv2.imwrite(str(folder / "hall.mask.png"), np.zeros((9, 9), np.uint8)), "must be 80 × 60"),
    ],
)
def test_the_command_names_a_bad_file_and_saves_nothing(folder, capsys, damage, cause):
    damage(folder)
    assert dispatch(["colors", str(folder), "--save", str(folder / "hall.json")]) == 2
    assert cause in capsys.readouterr().err and not (folder / "hall.json").exists()


def test_a_table_from_a_later_release_is_refused(tmp_path):
    (path := tmp_path / "hall.json").write_text(default_table().to_json().replace('"version": 1', '"version": 2'))
    with pytest.raises(BadInput, match="only version 1"):
        read_table(path)


def test_a_slip_in_an_edited_table_is_named_by_its_line(tmp_path):
    (path := tmp_path / "hall.json").write_text(default_table().to_json().replace('"version": 1', '"version": 1,'))
    with pytest.raises(BadInput, match=r"line 3: .* not JSON"):
        read_table(path)


def test_a_video_plays_again_and_again(tmp_path):
    writer = cv2.VideoWriter(str(tmp_path / "a.avi"), cv2.VideoWriter.fourcc(*"MJPG"), 200, (64, 48))
    for grey in (50, 200):
        writer.write(np.full((48, 64, 3), grey, np.uint8))
    writer.release()
    greys = [each.mean() for each in islice(frames(tmp_path / "a.avi", Lens()), 3)]
    assert greys == pytest.approx([50, 200, 50], abs=5)


@pytest.mark.parametrize(
    ("name", "cause"), [("gone", "no camera at"), ("a.png", "not a readable"), ("a.avi", "not a readable")]
)
def test_a_bad_source_is_named(tmp_path, name, cause):
    for each in ("a.png", "a.avi"):
        (tmp_path / each).write_text("")
    with pytest.raises(BadInput, match=cause):
        next(frames(tmp_path / name, Lens()))


def test_an_image_message_is_read_in_its_own_order_and_stride():
    image = np.arange(18, dtype=np.uint8).reshape(2, 3, 3)
    message = to_image(image, Time(), "camera")
    assert (from_image(message) == image).all()
    message.encoding, message.width = "rgb8", 2
    assert (from_image(message) == image[:, :2, ::-1]).all()
    message.data = array("B", [0])
    with pytest.raises(BadInput, match="came with 1 bytes"):
        from_image(message)


def test_the_camera_runs_only_when_asked_for():
    assert [each.name for each in graph.robot({"id": "3"})] == ["robot_bridge_3"]
    assert [each.name for each in graph.robot({"id": "3", "camera": "a.png"})] == ["robot_bridge_3", "camera_3"]
    assert {"camera_0", "camera_3", "robot_bridge_3"} <= {each.name for each in graph.team({"cameras": "0, 3"})}
    with pytest.raises(BadInput, match="robot ids"):
        graph.team({"cameras": "all"})
