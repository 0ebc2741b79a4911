"""Which lens the camera uses: its calibration file's, its driver's, or the Pi Camera v2's."""

import math

import cv2
import pytest
from builtin_interfaces.msg import Time
from sensor_msgs.msg import CameraInfo, RegionOfInterest

from camera_node.calibration import lens_from_camera_info
from camera_node.camera import Camera, OnboardCamera
from camera_node.settings import CameraSettings
from rigs.camera.ball import VIEWER, standing
from simulator_node.truth import TrueBall, Truth
from simulator_node.view.renderer import Renderer
from soccer_core.field import DIVISION_B
from soccer_core.geometry import ZERO, Vec
from soccer_core.optics import PI_V2_CROP, PI_V2_FULL_SENSOR, Lens
from soccer_core.settings import BadInput
from soccer_ros.images import to_camera_info

SENSOR_FOCAL = 3.04e-3 / 1.12e-6  # in the sensor's pixels, from Raspberry Pi's specification of the Camera Module v2
CALIBRATED = Lens(1280, 960, 1060.0, 1050.0, 650.5, 470.5, (0.16, -0.27, 0.001, -0.002, 0.0))
BALL = Vec(0.55, 0.04)


def view(focal):
    truth = Truth(0.0, TrueBall(BALL, ZERO), {VIEWER: standing(ZERO)})
    return Renderer(DIVISION_B, 1, Lens(focal_x=focal, focal_y=focal)).render(truth, VIEWER).image


def finds_ball(camera, image):
    sighting = camera.see(image, 0.0, 0.0).sighting
    return sighting is not None and sighting.offset.distance(BALL) < 0.02


def info(**changes):
    message = to_camera_info(CALIBRATED, Time(), "camera")
    for name, value in changes.items():
        setattr(message, name, value)
    return message


def test_the_pi_cameras_lenses_follow_from_its_specification():
    assert PI_V2_CROP.focal_x == PI_V2_CROP.focal_y == pytest.approx(SENSOR_FOCAL * 640 / 1280, abs=0.5)
    assert PI_V2_FULL_SENSOR.focal_x == pytest.approx(SENSOR_FOCAL * 640 / 3280, abs=0.5)
    assert math.degrees(2 * math.atan(320 / PI_V2_FULL_SENSOR.focal_x)) == pytest.approx(62.2, abs=0.1)


def test_an_uncalibrated_640_by_480_is_the_crop_unless_full_sensor_is_set():
    crop, whole = view(SENSOR_FOCAL * 640 / 1280), view(SENSOR_FOCAL * 640 / 3280)
    default, full_sensor = OnboardCamera(), OnboardCamera(CameraSettings(full_sensor=True))
    assert finds_ball(default, crop) and not finds_ball(default, whole)
    assert finds_ball(full_sensor, whole) and not finds_ball(full_sensor, crop)
    assert finds_ball(default, cv2.resize(crop, (320, 240), interpolation=cv2.INTER_AREA))
    assert finds_ball(default, cv2.resize(whole, (1640, 1232)))


def test_the_drivers_lens_replaces_the_default():
    camera, image = OnboardCamera(), view(800.0)
    assert not finds_ball(camera, image)
    camera.set_driver_lens(Lens(focal_x=800.0, focal_y=800.0))
    assert finds_ball(camera, image)


def test_a_calibration_file_wins_over_the_driver_and_the_default(tmp_path):
    (path := tmp_path / "pi.yaml").write_text(
        "image_width: 640\nimage_height: 480\ncamera_matrix: {data: [800, 0, 319.5, 0, 800, 239.5, 0, 0, 1]}\n"
        "distortion_coefficients: {data: [0, 0, 0, 0, 0]}\n"
    )
    camera = Camera(CameraSettings(calibration=str(path), full_sensor=True))
    camera.set_driver_lens(PI_V2_CROP)
    assert finds_ball(camera, view(800.0))


def test_camera_info_is_read_and_an_uncalibrated_drivers_is_ignored():
    assert lens_from_camera_info(info()) == CALIBRATED
    assert lens_from_camera_info(info(distortion_model="rational_polynomial", d=[0.1] * 8)).distortion == (0.1,) * 8
    assert not any(lens_from_camera_info(info(distortion_model="", d=[])).distortion)
    assert lens_from_camera_info(CameraInfo(width=640, height=480)) is None


def test_the_region_of_interest_is_cut_out_and_then_binned():
    region = RegionOfInterest(x_offset=320, y_offset=200, width=640, height=480)
    lens = lens_from_camera_info(info(roi=region, binning_x=2, binning_y=2))
    assert lens == Lens(320, 240, 530.0, 525.0, 165.0, 135.0, CALIBRATED.distortion)


def test_a_rectified_image_follows_the_projection_matrix():
    message = info(p=[1000.0, 0.0, 640.0, 0.0, 0.0, 990.0, 480.0, 0.0, 0.0, 0.0, 1.0, 0.0])
    assert lens_from_camera_info(message, rectified=True) == Lens(1280, 960, 1000.0, 990.0, 640.0, 480.0, (0.0,) * 5)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"k": [math.nan] * 9}, "camera_matrix must hold"),
        ({"width": 0}, "whole numbers"),
        ({"distortion_model": "equidistant"}, "distortion_model must be"),
        ({"d": [0.1] * 4}, "must hold 5 numbers"),
        ({"roi": RegionOfInterest(x_offset=1000, width=640, height=480)}, "reaches beyond"),
        ({"binning_x": 5000}, "leave only 0 × 960"),
    ],
)
def test_a_wrong_camera_info_is_refused_with_the_cause(changes, cause):
    with pytest.raises(BadInput, match=cause):
        lens_from_camera_info(info(**changes))
